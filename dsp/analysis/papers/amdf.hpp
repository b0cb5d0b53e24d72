// The pitch method of Rau and Das's AES paper: the first minimum of the average magnitude difference function, refined
// by a parabola, and believed once four buffers in a row agree.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "dsp/analysis/detectors.hpp"
#include "dsp/analysis/instrument.hpp"
#include "dsp/analysis/signal/decimator.hpp"
#include "dsp/analysis/signal/history.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

class AmdfPitch final : public PitchDetector {
 public:
  AmdfPitch(SampleRate rate, PitchRange range);

  bool hear(float sample) override;
  [[nodiscard]] Pitch pitch() const override { return pitch_; }
  void reset() override;

 private:
  [[nodiscard]] Pitch firstMinimum() const;
  [[nodiscard]] bool buffersAgree() const;

  Decimator input_;
  size_t shortest_lag_;
  std::vector<float> differences_;  // by lag, summed as the buffer fills
  History samples_;
  size_t buffer_size_;
  size_t filled_ = 0;
  std::array<double, 4> buffers_hz_{};
  Pitch pitch_;
};

}  // namespace backline::dsp
