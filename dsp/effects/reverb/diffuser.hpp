// Smears each echo into a burst without colouring it: Schroeder's all-pass filters, in series.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "dsp/core/units.hpp"
#include "dsp/effects/reverb/hop_line.hpp"

namespace backline::dsp {

class Diffuser {
 public:
  /// With no lags it is a wire.
  Diffuser(std::span<const Seconds> lags, SampleRate rate) {
    for (const Seconds lag : lags) {
      const size_t frames = std::max(rate.frames(lag), kHopFrames);
      stages_.push_back({HopLine(frames), frames});
    }
  }

  void process(HopSamples& hop) {
    for (Stage& stage : stages_) {
      const float* delayed = stage.line.tap(stage.lag);
      HopSamples fed;
      for (size_t frame = 0; frame < kHopFrames; ++frame) {
        fed[frame] = hop[frame] + kGain * delayed[frame];
        hop[frame] = delayed[frame] - kGain * fed[frame];
      }
      std::copy(fed.begin(), fed.end(), stage.line.head());
      stage.line.advance();
    }
  }

  void clear() {
    for (Stage& stage : stages_) {
      stage.line.clear();
    }
  }

 private:
  /// Higher smears for longer, but then the stages ring at pitches of their own.
  static constexpr float kGain = 0.6F;

  struct Stage {
    HopLine line;
    size_t lag;
  };
  std::vector<Stage> stages_;
};

}  // namespace backline::dsp
