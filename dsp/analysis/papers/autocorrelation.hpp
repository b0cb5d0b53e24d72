// The pitch method of Vonk's note detector: the first tall peak in the autocorrelation of 200 samples at 9615 Hz,
// refined by a parabola. It reaches from 96 Hz to 1.7 kHz at best, whatever the instrument.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "dsp/analysis/detectors.hpp"
#include "dsp/analysis/signal/history.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

/// Whether to make up for the products that a longer lag lacks. It finds lower notes.
enum class Normalisation { kOff, kOn };

class AutocorrelationPitch final : public PitchDetector {
 public:
  AutocorrelationPitch(SampleRate rate, Normalisation normalisation);

  bool hear(float sample) override;
  [[nodiscard]] Pitch pitch() const override { return pitch_; }
  void reset() override;

 private:
  static constexpr size_t kWindow = 200;
  static constexpr size_t kLongestLag = kWindow / 2;

  bool take(float sample);
  [[nodiscard]] Pitch firstTallPeak() const;

  Normalisation normalisation_;
  double step_;  // input samples for each one taken
  std::vector<float> taps_;
  History input_;
  double due_ = 0;  // in how many input samples the next is taken

  History window_{kWindow};
  size_t filled_ = 0;
  std::array<float, kLongestLag + 2> products_{};  // by lag, summed as the window fills
  Pitch pitch_;
};

}  // namespace backline::dsp
