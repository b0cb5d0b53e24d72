// A short stereo delay that is read between its samples, for effects that sweep a tap.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <vector>

#include "dsp/core/frame.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

class SweptLine {
 public:
  /// In frames. The interpolation needs one newer frame than the tap.
  static constexpr float kShortestLag = 1;

  SweptLine(Seconds longest, SampleRate rate)
      : size_(std::bit_ceil(rate.frames(longest) + 2 * kPoints)),
        left_(size_ + kPoints),
        right_(size_ + kPoints),
        entrance_step_(static_cast<float>(1 / rate.samples(kEntrance))) {}

  void write(Frame frame) {
    if (entrance_ < 1) [[unlikely]] {
      frame *= entrance_ * entrance_ * (3 - 2 * entrance_);
      entrance_ += entrance_step_;
    }
    head_ = (head_ - 1) & (size_ - 1);
    left_[head_] = frame.left;
    right_[head_] = frame.right;
    if (head_ < kPoints) [[unlikely]] {  // repeated past the end, so that no read wraps
      left_[head_ + size_] = frame.left;
      right_[head_ + size_] = frame.right;
    }
  }

  /// Each lag is in frames before the newest one written, from kShortestLag to the line's length.
  [[nodiscard]] Frame read(Frame lag) const {
    const Points left = weighted(left_, lag.left);
    const Points right = weighted(right_, lag.right);
    const Points pairs = Points{left[0], right[0], left[1], right[1]} + Points{left[2], right[2], left[3], right[3]};
    return {pairs[0] + pairs[2], pairs[1] + pairs[3]};
  }

  void clear() {
    std::fill(left_.begin(), left_.end(), 0.0F);
    std::fill(right_.begin(), right_.end(), 0.0F);
    entrance_ = 0;
  }

 private:
  static constexpr size_t kPoints = 4;
  using Points [[gnu::vector_size(kPoints * sizeof(float))]] = float;

  /// An empty line fades its input in over this time. An effect that is switched on in the middle of a note would
  /// otherwise play the cut edge of that note, one lag later.
  static constexpr Seconds kEntrance = milliseconds(5);

  /// The four samples around `lag`, each times its cubic Lagrange weight. No frequency gains, so feedback is safe.
  [[nodiscard]] Points weighted(const std::vector<float>& channel, float lag) const {
    constexpr Points kCubic{-1.0F / 6, 0.5F, -0.5F, 1.0F / 6};
    constexpr Points kSquare{0.5F, -1, 0.5F, 0};
    constexpr Points kLinear{-1.0F / 3, -0.5F, 1, -1.0F / 6};
    constexpr Points kConstant{0, 1, 0, 0};
    const auto whole = static_cast<int>(lag);
    const float part = lag - static_cast<float>(whole);
    Points samples;
    std::memcpy(&samples, &channel[(head_ + static_cast<size_t>(whole) - 1) & (size_ - 1)], sizeof samples);
    return samples * (((kCubic * part + kSquare) * part + kLinear) * part + kConstant);
  }

  size_t size_;
  std::vector<float> left_;  // newest first
  std::vector<float> right_;
  size_t head_ = 0;
  float entrance_ = 0;
  float entrance_step_;
};

}  // namespace backline::dsp
