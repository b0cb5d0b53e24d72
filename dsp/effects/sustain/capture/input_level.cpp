#include "dsp/effects/sustain/capture/input_level.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/analysis/signal/fir.hpp"

namespace backline::dsp::sustain {
namespace {

constexpr Seconds kLevelSmoothing = milliseconds(8);  // twice over; less would ripple with a bass note's period

// At the least and at the most sensitive. A finger that leaves a string sounds about 30 dB under the note.
constexpr std::array kQuietestNoteDb{-48.0, -80.0};
constexpr std::array kUnderPeakDb{-12.0, -38.0};
constexpr Seconds kPeakFall{6};  // for 60 dB

// No string keeps its level for a second, so a quiet sound that does is hum, hiss or whine.
constexpr float kSteadyS = 1;
constexpr float kSteadyPower = 1.4F;
constexpr float kLoudestNoisePower = 3e-5F;  // -45 dBFS
constexpr float kAboveNoise = 3;

constexpr Seconds kQuickestFreeFall{0.75};  // for 60 dB
constexpr float kMutedPower = 0.05F;
constexpr float kQuietestMutePower = 1e-6F;

}  // namespace

InputLevel::InputLevel(Hop hop)
    : hop_(hop),
      peak_fall_(static_cast<float>(std::pow(hop.fallOver(kPeakFall), 2))),
      ringing_fall_(static_cast<float>(std::pow(hop.fallOver(kQuickestFreeFall), 2))) {}

void InputLevel::hear(std::span<const float> input) {
  const float share = hop_.shareOf(kLevelSmoothing);
  const float power = dotProduct(input, input) / static_cast<float>(input.size());
  rough_power_ += share * (power + 1e-20F - rough_power_);
  power_ += share * (rough_power_ - power_);
  past_[oldest_] = power_;
  oldest_ = (oldest_ + 1) % past_.size();
  peak_power_ = std::max(peak_power_ * peak_fall_, power_);
  findNoiseFloor();

  muted_ = ringing_power_ > kQuietestMutePower && power_ < kMutedPower * ringing_power_;
  ringing_power_ = muted_ ? power_ : std::max(ringing_power_ * ringing_fall_, power_);
}

void InputLevel::findNoiseFloor() {
  steady_s_ += hop_.seconds();
  if (power_ > kSteadyPower * steady_power_ || steady_power_ > kSteadyPower * power_) {
    steady_power_ = power_;
    steady_s_ = 0;
  }
  noise_power_ = steady_s_ > kSteadyS && power_ < kLoudestNoisePower ? power_ : std::min(noise_power_, 2 * power_);
}

PowerRange InputLevel::before() const {
  PowerRange range{.least = *std::min_element(past_.begin(), past_.end()), .most = 1e-20F};
  for (size_t at = 0; at < 2 * past_.size() / 3; ++at) {
    range.most = std::max(range.most, past_[(oldest_ + at) % past_.size()]);
  }
  return range;
}

float InputLevel::leastNotePower(float sensitivity) const {
  return std::max({kAboveNoise * noise_power_,
                   powerRatio({std::lerp(kQuietestNoteDb[0], kQuietestNoteDb[1], sensitivity)}),
                   powerRatio({std::lerp(kUnderPeakDb[0], kUnderPeakDb[1], sensitivity)}) * peak_power_});
}

}  // namespace backline::dsp::sustain
