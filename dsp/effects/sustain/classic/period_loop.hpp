// One period of a note, played round and round. Its length has a fraction, so the loop is in tune on any fret.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "dsp/effects/sustain/classic/q15.hpp"

namespace backline::dsp::classic {

class PeriodLoop {
 public:
  static constexpr Q16Samples kShortestPeriod = 4 * kOneSample;
  static constexpr Q16Samples kLongestPeriod = 2410 * kOneSample;  // 80 Hz at 192 kHz
  static constexpr size_t kSamplesNeeded = 2 * (kLongestPeriod / kOneSample) + 8;

  /// The loop carries on from the newest sample, in phase. `period` is kept within the limits above.
  void capture(std::span<const Q15, kSamplesNeeded> newest_first, Q16Samples period) {
    std::copy(newest_first.begin(), newest_first.end(), samples_.begin());
    period_ = std::clamp(period, kShortestPeriod, kLongestPeriod);
    phase_ = kYoungestAge + kOneSample;
  }

  /// A string decays, so a period's end does not meet its start. Fading towards the period before makes them meet.
  Q15 next() {
    const Q16Samples age = kYoungestAge + period_ - phase_;
    const auto share = static_cast<int32_t>(int64_t{phase_} * kQ15One / period_);
    phase_ += kOneSample;
    phase_ -= phase_ >= period_ ? period_ : 0;
    return crossfade(at(age), at(age + period_), share);
  }

  [[nodiscard]] Q16Samples period() const { return period_; }

 private:
  static constexpr Q16Samples kYoungestAge = kOneSample;  // interpolation needs a sample on either side

  /// Catmull-Rom interpolation.
  [[nodiscard]] Q15 at(Q16Samples age) const {
    const auto whole = static_cast<size_t>(age / kOneSample);
    const int64_t part = age % kOneSample;
    const int64_t a = samples_[whole - 1];
    const int64_t b = samples_[whole];
    const int64_t c = samples_[whole + 1];
    const int64_t d = samples_[whole + 2];
    int64_t sum = (3 * (b - c) + d - a) * part;
    sum = ((sum + (2 * a - 5 * b + 4 * c - d) * kOneSample) * part) >> 16;
    sum = ((sum + (c - a) * kOneSample) * part) >> 16;
    return saturate(b + ((sum + kOneSample) >> 17));
  }

  std::array<Q15, kSamplesNeeded> samples_{};
  Q16Samples period_ = kShortestPeriod;
  Q16Samples phase_ = 0;
};

}  // namespace backline::dsp::classic
