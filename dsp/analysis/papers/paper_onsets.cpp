#include "dsp/analysis/papers/paper_onsets.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/analysis/papers/pedal_input.hpp"
#include "dsp/blocks/one_pole.hpp"
#include "dsp/core/within_reason.hpp"

namespace backline::dsp {
namespace {

/// A ratio means nothing against silence, so both of the pedal's methods take this for the least level: -60 dBFS.
constexpr float kPedalNoiseFloor = 1e-3F;

constexpr double kEnergyRatio = 4;

constexpr Seconds kIntegratorAttack = milliseconds(10);
constexpr Seconds kIntegratorRelease = milliseconds(100);

// Not in the paper. A lower margin hears softer notes, and takes the crests of a spiky waveform for more.
constexpr float kIntegratorMargin = 2.5F;
constexpr Seconds kIntegratorCalm = milliseconds(50);

constexpr Seconds kEnvelopeRelease = milliseconds(10);

// The thesis leaves its thresholds to the player. The gap is what the envelope falls between the crests of a low E.
constexpr double kGateOpensDb = -30;
constexpr double kGateGapDb = 12;
constexpr double kGateTravelDb = 24;

}  // namespace

EnergyRatioOnsets::EnergyRatioOnsets(SampleRate rate) : buffer_size_(rate.frames(kPedalBuffer)) {
  setSensitivity(kDefaultSensitivity);
}

void EnergyRatioOnsets::setSensitivity(double sensitivity) {
  threshold_ = static_cast<float>(std::pow(kEnergyRatio, std::exp2(-leanOf(sensitivity))));
}

bool EnergyRatioOnsets::hear(float sample) {
  state_.energy += withinReason(sample) * withinReason(sample);
  if (++state_.filled < buffer_size_) {
    return false;
  }
  const float floor = kPedalNoiseFloor * kPedalNoiseFloor * static_cast<float>(buffer_size_);
  const bool rising = state_.energy > threshold_ * std::max(state_.energy_before, floor);
  const bool onset = rising && !state_.rising;  // one attack can straddle two buffers
  state_ = {.energy_before = state_.energy, .rising = rising};
  return onset;
}

LeakyIntegratorOnsets::LeakyIntegratorOnsets(SampleRate rate)
    : rate_(rate), calm_needed_(rate.frames(kIntegratorCalm)), attack_(1 - poleOf(kIntegratorAttack, rate)) {
  setSensitivity(kDefaultSensitivity);
}

void LeakyIntegratorOnsets::setSensitivity(double sensitivity) {
  release_ = 1 - poleOf(Seconds{kIntegratorRelease.value * std::pow(4, -leanOf(sensitivity))}, rate_);
}

bool LeakyIntegratorOnsets::hear(float sample) {
  const float size = std::abs(withinReason(sample));
  const bool above = size > kIntegratorMargin * std::max(level_, kPedalNoiseFloor);
  level_ += (size > level_ ? attack_ : release_) * (size - level_);
  const bool onset = above && calm_left_ == 0;
  calm_left_ = above ? calm_needed_ : calm_left_ - std::min<size_t>(calm_left_, 1);
  return onset;
}

void LeakyIntegratorOnsets::reset() {
  level_ = 0;
  calm_left_ = 0;
}

EnvelopeGateOnsets::EnvelopeGateOnsets(SampleRate rate) : release_(poleOf(kEnvelopeRelease, rate)) {
  setSensitivity(kDefaultSensitivity);
}

void EnvelopeGateOnsets::setSensitivity(double sensitivity) {
  const double open_db = kGateOpensDb - kGateTravelDb * leanOf(sensitivity);
  setThresholds({open_db}, {open_db - kGateGapDb});
}

void EnvelopeGateOnsets::setThresholds(Decibels open, Decibels close) {
  opens_at_ = open.gain();
  closes_at_ = std::min(close.gain(), opens_at_);
}

bool EnvelopeGateOnsets::hear(float sample) {
  const float size = std::abs(withinReason(sample));
  envelope_ = std::max(size, size + release_ * (envelope_ - size));  // the attack takes no time
  const bool was_open = open_;
  open_ = envelope_ > (open_ ? closes_at_ : opens_at_);
  return open_ && !was_open;
}

void EnvelopeGateOnsets::reset() {
  envelope_ = 0;
  open_ = false;
}

}  // namespace backline::dsp
