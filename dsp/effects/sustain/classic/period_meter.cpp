#include "dsp/effects/sustain/classic/period_meter.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numbers>
#include <numeric>
#include <utility>

namespace backline::dsp::classic {
namespace {

// A Kaiser window of this shape passes 1 kHz and stops 1.5 kHz at 48 kHz, as the paper's equiripple filter does.
constexpr double kCutoffHz = 1250;
constexpr double kKaiserBeta = 2.9;

// The paper takes the very first dip, which a strong second harmonic fools. This takes the first that is nearly as deep
// as the deepest, in parts of the function's mean.
constexpr int32_t kNearlyAsDeepParts = 8;
constexpr int32_t kShallowestDipParts = 3;
constexpr int32_t kAgreementParts = 400;  // of the period, for the mean absolute deviation: 4 cents

}  // namespace

PeriodMeter::PeriodMeter(int32_t rate_hz)
    : factor_((rate_hz + kFastestRateHz - 1) / kFastestRateHz),
      shortest_lag_(rate_hz / factor_ / kHighestHz),
      lags_(rate_hz / factor_ / kLowestHz + 2),
      buffer_(rate_hz / factor_ * 1024 / kFastestRateHz) {
  const double middle = (kTaps - 1) / 2.0;
  const double radians = 2 * std::numbers::pi * kCutoffHz * factor_ / rate_hz;
  for (size_t tap = 0; tap < kTaps; ++tap) {
    const double offset = static_cast<double>(tap) - middle;
    const double window = std::cyl_bessel_i(0, kKaiserBeta * std::sqrt(1 - offset * offset / (middle * middle))) /
                          std::cyl_bessel_i(0, kKaiserBeta);
    // At half gain, so that no input can overflow a 32-bit sum.
    taps_[tap] = toQ15(static_cast<float>(0.5 * window * std::sin(radians * offset) / (std::numbers::pi * offset)));
  }
  restart();
}

void PeriodMeter::restart() {
  difference_ = {};
  periods_ = {};
  sum_ = summed_ = 0;
  filled_ = -std::max(buffer_, lags_ + static_cast<int32_t>(kTaps));
}

std::optional<Q16Samples> PeriodMeter::hear(Q15 sample) {
  sum_ += sample;
  if (++summed_ < factor_) {
    return {};
  }
  summed_ = 0;
  accumulate(static_cast<Q15>(std::exchange(sum_, 0) / factor_));
  if (++filled_ < buffer_) {
    return {};
  }
  periods_ = {periodOfBuffer(), periods_[0], periods_[1], periods_[2]};
  difference_ = {};
  filled_ = 0;
  return buffersAgree() ? std::optional(periods_[0] * factor_) : std::nullopt;
}

void PeriodMeter::accumulate(Q15 sample) {
  input_.push(sample);
  filtered_.push(saturate(std::inner_product(taps_.begin(), taps_.end(), input_.samples().begin(), 0) >> 14));
  if (filled_ >= 0) {
    const auto past = filtered_.samples().first(static_cast<size_t>(lags_));
    for (size_t lag = 0; lag < past.size(); ++lag) {
      difference_[lag] += std::abs(past[0] - past[lag]);
    }
  }
}

Q16Samples PeriodMeter::periodOfBuffer() const {
  const auto lags = std::span(difference_).first(static_cast<size_t>(lags_));
  const auto mean = static_cast<int32_t>(std::accumulate(lags.begin(), lags.end(), int64_t{0}) / lags_);
  const auto risen = std::find_if(lags.begin(), lags.end(), [&](int32_t value) { return value > mean / 2; });
  if (risen == lags.end()) {
    return 0;
  }
  const int32_t deepest = *std::min_element(risen, lags.end());
  const int32_t limit = std::min(deepest + mean / kNearlyAsDeepParts, mean / kShallowestDipParts);
  for (int32_t lag = std::max(shortest_lag_, static_cast<int32_t>(risen - lags.begin())); lag + 1 < lags_; ++lag) {
    const auto at = static_cast<size_t>(lag);
    if (lags[at] < limit && lags[at] < lags[at - 1] && lags[at] <= lags[at + 1]) {
      // The dip at a multiple of the period is no less sharp, so it divides the error.
      Q16Samples period = dipNear(lag);
      for (int32_t multiple = 2; period * multiple / kOneSample + 3 < lags_; ++multiple) {
        period = dipNear((period * multiple + kOneSample / 2) / kOneSample) / multiple;
      }
      return period;
    }
  }
  return 0;
}

Q16Samples PeriodMeter::dipNear(int32_t lag) const {
  const auto at = static_cast<size_t>(lag);
  const int64_t before = difference_[at - 1];
  const int64_t after = difference_[at + 1];
  const int64_t curvature = std::max<int64_t>(before + after - 2 * int64_t{difference_[at]}, 1);
  const int64_t offset = (before - after) * (kOneSample / 2) / curvature;
  return lag * kOneSample + static_cast<Q16Samples>(std::clamp<int64_t>(offset, -kOneSample, kOneSample));
}

bool PeriodMeter::buffersAgree() const {
  const auto count = static_cast<int32_t>(periods_.size());
  const Q16Samples mean = std::accumulate(periods_.begin(), periods_.end(), 0) / count;
  Q16Samples deviation = 0;
  for (const Q16Samples period : periods_) {
    deviation += std::abs(period - mean) / count;
  }
  return deviation < mean / kAgreementParts;
}

}  // namespace backline::dsp::classic
