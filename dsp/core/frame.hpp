// One stereo sample, and a run of them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

namespace backline::dsp {

struct Frame {
  float left = 0;
  float right = 0;

  static constexpr Frame both(float sample) { return {sample, sample}; }

  [[nodiscard]] constexpr float mid() const { return 0.5F * (left + right); }

  /// The magnitude of the louder side.
  [[nodiscard]] float peak() const { return std::max(std::abs(left), std::abs(right)); }

  constexpr Frame& operator+=(Frame other) { return *this = *this + other; }
  constexpr Frame& operator*=(float gain) { return *this = *this * gain; }

  friend constexpr Frame operator+(Frame a, Frame b) { return {a.left + b.left, a.right + b.right}; }
  friend constexpr Frame operator-(Frame a, Frame b) { return {a.left - b.left, a.right - b.right}; }
  friend constexpr Frame operator*(Frame a, Frame b) { return {a.left * b.left, a.right * b.right}; }
  friend constexpr Frame operator*(Frame a, float gain) { return {a.left * gain, a.right * gain}; }
  bool operator==(const Frame&) const = default;
};

/// Exactly `from` at 0 and exactly `to` at 1.
constexpr Frame blend(Frame from, Frame to, float amount) { return from * (1 - amount) + to * amount; }

using StereoBlock = std::span<Frame>;

/// The engine cuts longer device buffers into blocks of this size, so scratch space can be a fixed array.
constexpr size_t kMaxBlockFrames = 128;

}  // namespace backline::dsp
