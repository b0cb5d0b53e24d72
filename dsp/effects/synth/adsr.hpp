// An envelope whose stages last exactly as long as their knobs say.
//
//   attack    t / A, from 0 to 1
//   decay     S + (1 - S) fall(t / D)
//   release   (the level at its start) fall(t / R)
//
// where fall(x) = (100^-x - 0.01) / 0.99: an exponential that is lowered to land on 0 at x = 1.
#pragma once

#include <algorithm>
#include <cmath>

#include "dsp/core/smoothed.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp::synth {

/// fall(t / length). In double, because a float's pole would be percents off over a long time.
class Fall {
 public:
  void setLength(double frames) { pole_ = std::pow(kBend, -1 / std::max(1.0, frames)); }
  void start() { left_ = 1; }
  void finish() { left_ = 0; }

  float next() {
    if (left_ > 0) {
      left_ = std::max(0.0, (left_ + kLowering) * pole_ - kLowering);
    }
    return static_cast<float>(left_);
  }

  [[nodiscard]] bool finished() const { return left_ == 0; }

 private:
  static constexpr double kBend = 100;
  static constexpr double kLowering = 1 / (kBend - 1);

  double pole_ = 0;
  double left_ = 0;
};

class Adsr {
 public:
  explicit Adsr(SampleRate rate) : rate_(rate), make_way_{rate.frames(kMakeWay)} {}

  // A time may change in mid-stage: only the slope does.
  void setAttack(Seconds time) { rise_a_frame_ = 1 / std::max(1.0, rate_.samples(time)); }
  void setDecay(Seconds time) { decay_.setLength(rate_.samples(time)); }
  void setSustain(float level, Ramp ramp) { sustain_.set(level, ramp); }
  void setRelease(Seconds time) { release_.setLength(rate_.samples(time)); }

  /// Every attack starts from 0, so that each note of a phrase swells. What was sounding fades out beneath it.
  void press() {
    before_ = Smoothed(level_);
    before_.set(0, make_way_);
    risen_ = 0;
    decay_.start();
    down_ = true;
  }

  void letGo() {
    if (down_) {
      down_ = false;
      released_from_ = level_;
      release_.start();
    }
  }

  float next() {
    const float sustain = sustain_.next();
    if (!down_) {
      return level_ = released_from_ * release_.next();
    }
    float own = 0;
    if (risen_ < 1) {
      risen_ = std::min(1.0, risen_ + rise_a_frame_);
      own = static_cast<float>(risen_);
    } else {
      own = sustain + (1 - sustain) * decay_.next();
    }
    return level_ = own + (1 - own) * before_.next();
  }

  [[nodiscard]] bool idle() const { return !down_ && release_.finished(); }

  void reset() {
    down_ = false;
    level_ = 0;
    release_.finish();
  }

 private:
  /// Shorter clicks on a low note; longer lets more of the pick through before a swell.
  static constexpr Seconds kMakeWay = milliseconds(6);

  SampleRate rate_;
  Ramp make_way_;
  double rise_a_frame_ = 1;
  Fall decay_;
  Smoothed sustain_;
  Fall release_;

  bool down_ = false;
  double risen_ = 0;
  Smoothed before_;
  float released_from_ = 0;
  float level_ = 0;
};

}  // namespace backline::dsp::synth
