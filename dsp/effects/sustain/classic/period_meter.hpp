// The paper's pitch detector, in fixed point: an order-187 low-pass, the average magnitude difference function (AMDF)
// of each 21 ms buffer, parabolic interpolation, and four buffers in a row that must agree.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "dsp/effects/sustain/classic/q15.hpp"

namespace backline::dsp::classic {

class PeriodMeter {
 public:
  static constexpr int32_t kLowestHz = 80;
  static constexpr int32_t kHighestHz = 1500;

  explicit PeriodMeter(int32_t rate_hz);

  /// Starts again from nothing, as after a pluck.
  void restart();

  /// The period, when a buffer ends that agrees with the three before it. Every sample costs the same.
  std::optional<Q16Samples> hear(Q15 sample);

 private:
  static constexpr int32_t kFastestRateHz = 48000;  // faster input is averaged down
  static constexpr size_t kTaps = 188;
  static constexpr size_t kMostLags = kFastestRateHz / kLowestHz + 2;

  void accumulate(Q15 sample);
  [[nodiscard]] Q16Samples periodOfBuffer() const;
  [[nodiscard]] Q16Samples dipNear(int32_t lag) const;
  [[nodiscard]] bool buffersAgree() const;

  int32_t factor_;
  int32_t shortest_lag_;
  int32_t lags_;
  int32_t buffer_;
  std::array<Q15, kTaps> taps_{};
  Recent<kTaps> input_;
  Recent<kMostLags> filtered_;
  std::array<int32_t, kMostLags> difference_{};
  std::array<Q16Samples, 4> periods_{};  // 0 for a buffer with none
  int32_t sum_ = 0;
  int32_t summed_ = 0;
  int32_t filled_ = 0;  // negative while the attack passes
};

}  // namespace backline::dsp::classic
