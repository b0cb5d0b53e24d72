// A setting that cannot slide, such as a tap's position, changed by fading from the old one to the new.
#pragma once

#include "dsp/core/smoothed.hpp"

namespace backline::dsp {

/// A fade always runs to its end, and then the newest setting that arrived meanwhile gets its turn. So there are never
/// more than two settings to compute, however fast the knob moves.
template <typename Setting>
class Crossfade {
 public:
  void set(const Setting& setting, Ramp ramp) {
    wanted_ = setting;
    ramp_ = ramp;
    waiting_ = true;
    if (ramp.frames == 0) {
      finish();
    }
  }

  /// Jumps to the newest setting.
  void finish() {
    from_ = to_ = wanted_;
    progress_ = Smoothed(1);
    waiting_ = false;
  }

  /// Advances one step, and returns the share of `to()`.
  float next() {
    if (waiting_ && !progress_.moving()) {
      from_ = to_;
      to_ = wanted_;
      progress_ = Smoothed(0);
      progress_.set(1, ramp_);
      waiting_ = false;
    }
    return progress_.next();
  }

  [[nodiscard]] bool moving() const { return waiting_ || progress_.moving(); }
  [[nodiscard]] const Setting& from() const { return from_; }
  [[nodiscard]] const Setting& to() const { return to_; }
  [[nodiscard]] const Setting& wanted() const { return wanted_; }

 private:
  Setting from_{};
  Setting to_{};
  Setting wanted_{};
  Smoothed progress_{1};
  Ramp ramp_;
  bool waiting_ = false;
};

}  // namespace backline::dsp
