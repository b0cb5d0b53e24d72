// A value that moves to its target in a straight line, so that a knob makes no zipper noise.
#pragma once

#include <cstddef>

namespace backline::dsp {

/// How long a change takes. The host chooses it and the effect passes it on; the default is a jump.
struct Ramp {
  size_t frames = 0;
};

class Smoothed {
 public:
  constexpr Smoothed() = default;
  constexpr explicit Smoothed(float value) : target_(value) {}

  void set(float target, Ramp ramp) {
    step_ = ramp.frames == 0 ? 0 : (target - value()) / static_cast<float>(ramp.frames);
    left_ = step_ == 0 ? 0 : static_cast<float>(ramp.frames);
    target_ = target;
  }

  /// Advances one frame. Lands on the target exactly.
  float next() {
    if (left_ == 0) {
      return target_;
    }
    left_ -= 1;
    return value();
  }

  [[nodiscard]] float value() const { return target_ - step_ * left_; }
  [[nodiscard]] float target() const { return target_; }
  [[nodiscard]] bool moving() const { return left_ != 0; }

 private:
  float target_ = 0;
  float step_ = 0;
  float left_ = 0;  // frames; a float counts exactly up to 2^24
};

}  // namespace backline::dsp
