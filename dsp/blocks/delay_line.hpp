// A long stereo delay of a whole number of frames, whose length changes with neither a click nor a bend in pitch.
#pragma once

#include <span>
#include <vector>

#include "dsp/blocks/crossfade.hpp"
#include "dsp/core/frame.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

class DelayLine {
 public:
  /// Both limits are in frames, and at least 1.
  DelayLine(size_t shortest_lag, size_t longest_lag, SampleRate rate);

  /// A lag beyond the line's limits counts as the nearer limit.
  void setLag(Seconds lag, Ramp ramp);

  /// The frames that are one lag older than the next ones to be written: at most `longestRun()` of them.
  void read(StereoBlock run);
  void write(std::span<const Frame> run);

  /// Takes no time: what has not been written since reads as silence.
  void clear();

  /// The shortest lag in use, in frames. During a change that is not always the newest.
  [[nodiscard]] size_t longestRun() const;
  [[nodiscard]] Seconds longestLag() const;

 private:
  /// The frame `offset` places after the one that is `lag` behind the head.
  [[nodiscard]] Frame at(size_t lag, size_t offset) const;

  SampleRate rate_;
  size_t shortest_lag_;
  std::vector<Frame> ring_;
  size_t head_ = 0;
  bool lapped_ = false;
  Crossfade<size_t> lag_;
};

}  // namespace backline::dsp
