// The mean level over a sliding window.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace backline::dsp {

/// Sums in whole numbers: a floating sum would drift over a show, and keep a trace of every loud note.
class MovingAverage {
 public:
  explicit MovingAverage(size_t frames) : window_(frames), scale_(1 / (kFullScale * static_cast<float>(frames))) {}

  /// `level` is not negative. One above kLoudest, or NaN, counts as kLoudest.
  float next(float level) {
    const auto steps = static_cast<int32_t>(std::min(kLoudest, level) * kFullScale);
    sum_ += steps - window_[head_];
    window_[head_] = steps;
    head_ = head_ + 1 == window_.size() ? 0 : head_ + 1;
    return static_cast<float>(sum_) * scale_;
  }

  void clear() {
    std::fill(window_.begin(), window_.end(), 0);
    sum_ = 0;
  }

  static constexpr float kLoudest = 4;

 private:
  static constexpr float kFullScale = 0x1p28F;

  std::vector<int32_t> window_;
  float scale_;
  size_t head_ = 0;
  int64_t sum_ = 0;
};

}  // namespace backline::dsp
