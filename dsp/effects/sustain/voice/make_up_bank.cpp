#include "dsp/effects/sustain/voice/make_up_bank.hpp"

#include <algorithm>
#include <cmath>

namespace backline::dsp::sustain {
namespace {

constexpr Seconds kAmplitudeSmoothing = milliseconds(30);
constexpr float kMostMakeUp = 1.3F;  // of the goal, where the string is against the sinusoid in phase
constexpr float kNextToNothing = 1e-12F;

}  // namespace

void MakeUpBank::start(const Phasors& string, const PerPartial& amplitudes) {
  *this = MakeUpBank(hop_);
  amplitude_ = amplitudes;
  sinusoids_.count = string.count;
  for (size_t k = 0; k < string.count; ++k) {
    const float length = string.length(k);
    sinusoids_.re[k] = length > kNextToNothing ? string.re[k] / length : 1;
    sinusoids_.im[k] = length > kNextToNothing ? string.im[k] / length : 0;
  }
}

void MakeUpBank::aimAt(const PerPartial& amplitudes, const Voicing& voicing) {
  const float share = hop_.shareOf(kAmplitudeSmoothing);
  const float level = voicing.level;
  const auto sway = voicing.sway;
  for (size_t first = 0; first < sinusoids_.count; first += sway.size()) {
    for (size_t turn = 0; turn < sway.size(); ++turn) {
      const size_t k = first + turn;
      amplitude_[k] += share * (amplitudes[k] + kNextToNothing - amplitude_[k]);
      goal_[k] = amplitude_[k] * level * sway[turn];
    }
  }
}

void MakeUpBank::makeUpFor(const Phasors& string, float heard, float pull_per_s) {
  const float pull_per_frame = pull_per_s / static_cast<float>(hop_.rate().hz());
  for (size_t k = 0; k < sinusoids_.count; ++k) {
    // The string's partial, split into a part in phase with the sinusoid and a part across it.
    const float along = string.re[k] * sinusoids_.re[k] + string.im[k] * sinusoids_.im[k];
    const float across = string.im[k] * sinusoids_.re[k] - string.re[k] * sinusoids_.im[k];
    const float goal = goal_[k];
    const float missing = std::sqrt(std::max(goal * goal - heard * heard * across * across, 0.0F)) - heard * along;
    make_up_[k] = std::min(std::max(missing, 0.0F), kMostMakeUp * goal);
    pull_[k] = pull_per_frame * across / std::max(amplitude_[k], std::abs(along) + std::abs(across));
  }
}

void MakeUpBank::makeUpForSilence() { std::copy_n(goal_.begin(), sinusoids_.count, make_up_.begin()); }

void MakeUpBank::play(const PerPartial& hz, float ratio, float fade, std::span<float> output) {
  const float radians_per_hz = ratio * hop_.radiansPerHz();
  const float per_frame = 1 / static_cast<float>(output.size());
  const PerPartial from = gain_;
  PerPartial slope{};
  for (size_t k = 0; k < sinusoids_.count; ++k) {
    const float radians = hz[k] * radians_per_hz + pull_[k];
    pull_[k] = 0;
    sinusoids_.tune(k, radians);
    gain_[k] = make_up_[k] * (radians < kFastestTurn ? fade : 0);
    slope[k] = (gain_[k] - from[k]) * per_frame;

    // One Newton step back to unit length, so that rounding cannot add up over an hour.
    const float unit = 1.5F - 0.5F * (sinusoids_.re[k] * sinusoids_.re[k] + sinusoids_.im[k] * sinusoids_.im[k]);
    sinusoids_.re[k] *= unit;
    sinusoids_.im[k] *= unit;
  }
  addSinusoids(sinusoids_, from, slope, output);
}

}  // namespace backline::dsp::sustain
