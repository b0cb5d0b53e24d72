// A short stereo delay that is read between its samples, for effects that sweep a tap.
#pragma once

#include <span>
#include <vector>

#include "dsp/blocks/track.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

/// Interpolates by Lagrange's cubic, under which no frequency gains, so feedback around it is safe.
class SweptLine {
 public:
  /// The interpolation needs this many frames newer than the tap, so no lag may be shorter.
  static constexpr size_t kReach = 1;

  SweptLine(Seconds longest_lag, SampleRate rate);

  void write(std::span<const Frame> run);

  /// The run just written, with each sample late by its own lag, in frames.
  void readWritten(const Track<Frame>& lags, StereoBlock run) const { read(head_ - run.size(), lags, run); }

  /// The same for the run that will be written next, to feed back into it. Each lag is at least kReach more than the
  /// run is long.
  void readAhead(const Track<Frame>& lags, StereoBlock run) const { read(head_, lags, run); }

  void clear();

 private:
  void read(size_t first, const Track<Frame>& lags, StereoBlock run) const;

  size_t size_;  // a power of two
  std::vector<float> left_;
  std::vector<float> right_;
  size_t head_ = 0;
  Ramp entrance_;
  Smoothed entered_;
};

}  // namespace backline::dsp
