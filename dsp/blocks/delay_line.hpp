// A long stereo delay of a whole number of frames, whose length changes with neither a click nor a bend in pitch.
#pragma once

#include <algorithm>
#include <vector>

#include "dsp/blocks/crossfade.hpp"
#include "dsp/blocks/glide.hpp"
#include "dsp/core/frame.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

class DelayLine {
 public:
  DelayLine(Seconds longest, SampleRate rate) : rate_(rate), ring_(std::max<size_t>(rate.frames(longest), 1)) {
    lag_.set(1, Ramp{});
  }

  /// At least one frame, and at most the line's length.
  void setLag(Seconds lag, Ramp ramp) {
    lag_.set(std::clamp<size_t>(rate_.frames(lag), 1, ring_.size()), atLeast(ramp, rate_.samples(kTapFade)));
  }

  /// Moves a change of lag on by one frame, and returns the frame that is one lag older than the next to be written.
  Frame next() {
    if (!lag_.moving()) [[likely]] {
      return at(lag_.to());
    }
    const float progress = lag_.next();
    return blend(at(lag_.from()), at(lag_.to()), progress);
  }

  void write(Frame frame) {
    ring_[head_] = frame;
    if (++head_ == ring_.size()) [[unlikely]] {
      head_ = 0;
      lapped_ = true;
    }
  }

  /// Takes no time: what has not been written since reads as silence.
  void clear() {
    head_ = 0;
    lapped_ = false;
    lag_.finish();
  }

  /// The longest lag in use, which during a change is not always the newest.
  [[nodiscard]] Seconds longestLag() const {
    const size_t frames = lag_.moving() ? std::max({lag_.from(), lag_.to(), lag_.wanted()}) : lag_.to();
    return {static_cast<double>(frames) / rate_.hz()};
  }

 private:
  /// Shorter makes a turning knob flutter; longer makes it feel late.
  static constexpr Seconds kTapFade = milliseconds(60);

  [[nodiscard]] Frame at(size_t lag) const {
    if (lag <= head_) {
      return ring_[head_ - lag];
    }
    return lapped_ ? ring_[head_ + ring_.size() - lag] : Frame{};
  }

  SampleRate rate_;
  std::vector<Frame> ring_;
  size_t head_ = 0;
  bool lapped_ = false;
  Crossfade<size_t> lag_;
};

}  // namespace backline::dsp
