// The recent past of a signal of several channels, which a layer writes and the next one reads where it lies.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "dsp/nam/engine/rows.hpp"

namespace backline::dsp::nam {

/// A ring in which every pass, at any lag, is one unbroken run. Each lap starts with a copy of the last lap's end, so
/// at most one pass is ever copied, however long the line, and no block costs much more than another.
class Line {
 public:
  /// `reach` is the longest lag.
  Line(size_t channels, size_t reach)
      : channels_(channels),
        overlap_(std::min(padded(reach), kPassFrames)),
        length_(overlap_ + kPassFrames + (reach > overlap_ ? padded(reach) + kPassFrames : 0)),
        stride_(length_ | kWidestLanes),  // an odd number of cache lines spreads the rows over the cache's sets
        samples_(channels * stride_),
        now_(overlap_),
        lap_frames_(length_ - overlap_) {}

  /// Moves on from the last pass to one of `frames`, and returns where to write it. Inlined into a kernel, its copying
  /// is done in that kernel's vectors.
  [[gnu::always_inline]] Rows advance(size_t frames) {
    now_ += pass_frames_;
    pass_frames_ = frames;
    if (now_ + padded(frames) > length_) {
      startLap();
    }
    return now();
  }

  [[nodiscard]] size_t channels() const { return channels_; }

  Rows now() { return {&samples_[now_], stride_}; }

  /// The current pass, `lag` frames ago.
  Rows past(size_t lag) {
    const size_t lap = static_cast<size_t>(lag > now_) * lap_frames_;  // a branch would often be mispredicted
    return {&samples_[now_ + lap - lag], stride_};
  }

  /// Makes it as if the first frame of the current pass had always been.
  void holdStill() {
    for (size_t row = 0; row < channels_; ++row) {
      std::fill_n(&samples_[row * stride_], length_, float{samples_[row * stride_ + now_]});
    }
    // So that the first real pass is aligned.
    now_ = overlap_;
    lap_frames_ = length_ - overlap_;
    pass_frames_ = 0;
  }

 private:
  [[gnu::always_inline]] void startLap() {
    const size_t overlap = overlap_;
    const size_t lap = now_ - overlap;
    for (size_t row = 0; row < channels_; ++row) {
      float* samples = &samples_[row * stride_];
      for (size_t frame = 0; frame < overlap; frame += kWidestLanes) {
        std::array<float, kWidestLanes> vector;  // after a short lap, the two ends overlap
        std::memcpy(vector.data(), samples + lap + frame, sizeof(vector));
        std::memcpy(samples + frame, vector.data(), sizeof(vector));
      }
    }
    lap_frames_ = lap;
    now_ = overlap;
  }

  size_t channels_;
  size_t overlap_;
  size_t length_;
  size_t stride_;
  Floats samples_;
  size_t now_;
  size_t lap_frames_;  // of the last lap
  size_t pass_frames_ = 0;
};

}  // namespace backline::dsp::nam
