#include "dsp/effects/sustain/voice/resting_pitch.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace backline::dsp::sustain {
namespace {

constexpr Seconds kPitchSmoothing = milliseconds(15);
constexpr float kMoveCents = 12;                 // more than a string drifts by itself, less than any bend
constexpr Seconds kArrival = milliseconds(140);  // the end of a bend counts for less than what follows it
constexpr float kDeepestSagCents = 85;  // a smaller drop that ends before it has arrived was the finger easing off
constexpr float kTurnCents = 8;
constexpr float kSlowestSwingS = 0.2F;  // half a cycle of a 2.5 Hz vibrato
constexpr int kTurnsInVibrato = 3;

}  // namespace

void RestingPitch::hear(float cents, float weight) {
  const Moment sure = std::exchange(unsure_[oldest_], {cents, weight});
  oldest_ = (oldest_ + 1) % kUnsureHops;
  if (sure.weight > 0 && weight > 0) {
    smooth_cents_ += hop_.shareOf(kPitchSmoothing) * (sure.cents - smooth_cents_);
    average(sure);
    findTurns(smooth_cents_);
  }
}

float RestingPitch::cents() const {
  if (quick_turns_ >= kTurnsInVibrato) {
    return 0.5F * (turn_cents_[0] + turn_cents_[1]);
  }
  const float sag = settled_cents_.value_or(mean_.cents) - mean_.cents;
  return sag > 0 && sag < kDeepestSagCents ? mean_.cents + sag : mean_.cents;
}

void RestingPitch::average(Moment moment) {
  if (std::abs(smooth_cents_ - mean_.cents) > kMoveCents) {
    mean_.weight = 0;
    arrived_ = 0;
  }
  arrived_ = std::min(arrived_ + hop_.shareOf(kArrival), 1.0F);
  const float weight = moment.weight * arrived_ * arrived_ + 1e-30F;
  mean_.weight += weight;
  mean_.cents += (moment.cents - mean_.cents) * weight / mean_.weight;
  if (arrived_ == 1) {
    settled_cents_ = mean_.cents;
  }
}

void RestingPitch::findTurns(float cents) {
  since_turn_s_ += hop_.seconds();
  if (since_turn_s_ > kSlowestSwingS) {
    quick_turns_ = 0;
  }
  const float onward = (cents - extreme_cents_) * direction_;
  if (onward > 0) {
    extreme_cents_ = cents;
  } else if (onward < -kTurnCents) {
    turn_cents_ = {turn_cents_[1], std::exchange(extreme_cents_, cents)};
    direction_ = -direction_;
    since_turn_s_ = 0;
    ++quick_turns_;
  }
}

}  // namespace backline::dsp::sustain
