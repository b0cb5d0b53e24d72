// A gain that moves along an S-curve.
#pragma once

#include <cstdint>

#include "dsp/core/frame.hpp"

namespace backline::dsp {

/// Faders that start together, take equally long and whose targets sum to 1 go on summing to 1, however often they
/// are interrupted. That keeps the level even through quick preset changes.
class Fader {
 public:
  explicit Fader(float gain) : from_(gain), to_(gain) {}

  void jumpTo(float gain) { *this = Fader(gain); }

  /// Stays where it is for `wait_frames`, then moves for `frames`.
  void fadeTo(float gain, size_t frames, size_t wait_frames = 0) {
    from_ = this->gain();
    to_ = gain;
    per_frame_ = 1.0F / static_cast<float>(frames);
    left_ = from_ == to_ ? 0 : static_cast<int32_t>(frames + wait_frames);
  }

  void finish() { left_ = 0; }

  /// Advances one frame.
  float next() {
    left_ -= moving() ? 1 : 0;
    return gain();
  }

  void apply(StereoBlock audio) {
    if (!open()) {
      for (Frame& frame : audio) {
        frame *= next();
      }
    }
  }

  [[nodiscard]] bool moving() const { return left_ != 0; }
  [[nodiscard]] bool open() const { return !moving() && to_ == 1; }
  [[nodiscard]] bool closed() const { return !moving() && to_ == 0; }

 private:
  [[nodiscard]] float gain() const {
    const float rest = static_cast<float>(left_) * per_frame_;
    return rest >= 1 ? from_ : to_ + (from_ - to_) * rest * rest * (3 - 2 * rest);
  }

  float from_;
  float to_;
  float per_frame_ = 0;
  int32_t left_ = 0;
};

}  // namespace backline::dsp
