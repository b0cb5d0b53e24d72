// The mix knob. At 0 the output is exactly the dry signal, and at 1 exactly the wet one.
#pragma once

#include <algorithm>
#include <cmath>

#include "dsp/core/frame.hpp"
#include "dsp/core/smoothed.hpp"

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

  Frame next(Frame dry, Frame wet) { return dry * dry_.next() + wet * wet_.next(); }

 private:
  Smoothed dry_{1};
  Smoothed wet_;
};

}  // namespace backline::dsp
