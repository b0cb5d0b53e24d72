// Sixteen-bit fixed point, and a fixed-size memory of such samples.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace backline::dsp::classic {

/// From -1 to just under 1, in steps of 2^-15.
using Q15 = int16_t;
constexpr int32_t kQ15One = 1 << 15;

/// A time in samples, with 16 bits of fraction.
using Q16Samples = int32_t;
constexpr Q16Samples kOneSample = 1 << 16;

constexpr Q15 saturate(int64_t value) { return static_cast<Q15>(std::clamp<int64_t>(value, -kQ15One, kQ15One - 1)); }

/// `from` at a `share` of 0, and `to` at kQ15One.
constexpr Q15 crossfade(Q15 from, Q15 to, int32_t share) {
  return saturate(from + ((int64_t{to - from} * share + kQ15One / 2) >> 15));
}

constexpr Q15 toQ15(float value) {
  const float scaled = std::clamp(value, -1.0F, 1.0F) * kQ15One;
  return saturate(static_cast<int32_t>(scaled + (scaled < 0 ? -0.5F : 0.5F)));
}

constexpr float fromQ15(Q15 value) { return static_cast<float>(value) / kQ15One; }

template <size_t Size>
class Recent {
 public:
  void push(Q15 sample) {
    newest_ = (newest_ == 0 ? Size : newest_) - 1;
    twice_[newest_] = twice_[newest_ + Size] = sample;
  }

  /// Newest first, so that an index is an age.
  [[nodiscard]] std::span<const Q15, Size> samples() const {
    return std::span<const Q15, Size>(&twice_[newest_], Size);
  }

 private:
  std::array<Q15, 2 * Size> twice_{};
  size_t newest_ = 0;
};

}  // namespace backline::dsp::classic
