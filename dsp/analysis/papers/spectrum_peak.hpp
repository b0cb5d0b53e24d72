// The pitch method of Škrabánek's thesis: the strongest frequency in the spectrum of the windowed autocorrelation.
#pragma once

#include <cstddef>
#include <vector>

#include "dsp/analysis/detectors.hpp"
#include "dsp/analysis/instrument.hpp"
#include "dsp/analysis/papers/window_shape.hpp"
#include "dsp/analysis/signal/decimator.hpp"
#include "dsp/analysis/signal/history.hpp"
#include "dsp/core/units.hpp"
#include "dsp/fft/real_fft.hpp"

namespace backline::dsp {

struct SpectrumPeakSettings {
  PitchRange range = rangeOf(Instrument::kAny);  ///< Within that of any instrument.
  WindowShape window = WindowShape::kHann;
  Hertz estimates{100};        ///< How many a second, from 1 to 200.
  double tolerance_cents = 0;  ///< A smaller change than this is not passed on; from 0 to 100.
};

class SpectrumPeakPitch final : public PitchDetector {
 public:
  /// Throws if a setting is outside its limits.
  SpectrumPeakPitch(SampleRate rate, const SpectrumPeakSettings& settings);

  bool hear(float sample) override;
  [[nodiscard]] Pitch pitch() const override { return pitch_; }
  void reset() override;

 private:
  void transformBuffer();
  void autocorrelate();
  Pitch strongestPeak();

  SpectrumPeakSettings settings_;
  Decimator input_;
  History samples_;
  RealFft fft_;
  std::vector<float> window_;
  size_t hop_;
  size_t phase_ = 0;
  Pitch pitch_;
};

}  // namespace backline::dsp
