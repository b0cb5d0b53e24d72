// The pitch method of Rau and Das's report: the gaps between a waveform's tall peaks repeat once a period.
#pragma once

#include <cstddef>
#include <vector>

#include "dsp/analysis/detectors.hpp"
#include "dsp/analysis/instrument.hpp"
#include "dsp/analysis/signal/decimator.hpp"
#include "dsp/analysis/signal/history.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

class PeakPatternPitch final : public PitchDetector {
 public:
  PeakPatternPitch(SampleRate rate, PitchRange range);

  bool hear(float sample) override;
  [[nodiscard]] Pitch pitch() const override { return pitch_; }
  void reset() override;

 private:
  void findPeaks();
  [[nodiscard]] Pitch patternPitch() const;

  Decimator input_;
  PitchRange range_;
  size_t buffer_size_;
  size_t least_gap_;
  History samples_;
  std::vector<double> peaks_;  // ages; never outgrows what it reserved
  size_t filled_ = 0;
  Pitch pitch_;
};

}  // namespace backline::dsp
