// The mix knob. At 0 the output is exactly the dry signal, and at 1 exactly the wet one.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "dsp/blocks/track.hpp"

namespace backline::dsp {

class Mix {
 public:
  /// For echoes that sit behind the player: the dry level is untouched up to 0.5, where the wet one has joined it.
  void setBehindDry(float mix, Ramp ramp) {
    dry_.set(std::min(1.0F, 2 * (1 - mix)), ramp);
    wet_.set(std::min(1.0F, 2 * mix), ramp);
  }

  /// For a wet signal that merges with the dry one into one sound, which stays equally loud.
  void setEqualPower(float mix, Ramp ramp) {
    dry_.set(std::sqrt(1 - mix), ramp);
    wet_.set(std::sqrt(mix), ramp);
  }

  /// `wet` is at least as long as `block`, which holds the dry signal.
  void process(StereoBlock block, std::span<const Frame> wet) {
    const Track<float> dry_gain = nextTrack(dry_, block.size());
    const Track<float> wet_gain = nextTrack(wet_, block.size());
    for (size_t frame = 0; frame < block.size(); ++frame) {
      block[frame] = block[frame] * dry_gain[frame] + wet[frame] * wet_gain[frame];
    }
  }

 private:
  Smoothed dry_{1};
  Smoothed wet_;
};

}  // namespace backline::dsp
