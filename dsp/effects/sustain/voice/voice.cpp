#include "dsp/effects/sustain/voice/voice.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/analysis/signal/fir.hpp"

namespace backline::dsp::sustain {
namespace {

// The held timbre is the note's body: earlier is louder and keeps the pick's glare, later is dull.
constexpr float kBodyEndsS = 0.26F;
constexpr Seconds kBodySmoothing = milliseconds(50);
constexpr Seconds kTrialSmoothing = milliseconds(8);
constexpr float kSwellingPower = 1.2F;  // of the held power: a note that grows is held at its loudest

// A spectrum's amplitudes are checked against the trial. A partial that has since fallen far behind the rest was a
// thump, and one that is much louder now is a string that came in late.
constexpr float kMostLostSinceSeed = 4;
constexpr float kLeastOfPresent = 0.7F;
constexpr Seconds kLoudestMemory = milliseconds(50);  // bridges the null of a beat

constexpr float kPitchSettlesS = 0.45F;                 // a pluck starts sharp, so its first moments count for less
constexpr Seconds kTrustInHarmonics = milliseconds(8);  // keeps a short note from being held out of tune with itself

// A strong partial 20 cents from its average has been bent on its own, and soon forgets that average.
constexpr float kOwnMove = 0.012F;
constexpr float kFaintestMover = 0.02F;
constexpr float kKeptAfterMove = 0.9F;

constexpr float kTrustedMisfit = 0.15F;
constexpr float kLostMisfit = 0.45F;
constexpr Seconds kPowerMemory = milliseconds(30);
constexpr float kDyingPower = 0.5F;    // of the recent power: a fall of 70 dB a second, beyond most free strings
constexpr float kDampedPower = 0.28F;  // the same for 100 dB a second, beyond even the top frets
constexpr float kFreeFallPerS = 10;    // of the power: 43 dB
constexpr float kEchoPower =
    0.1F;  // of what a free string would have left: this is the room, and has no pitch to learn
constexpr float kFaintestPower = 3e-5F;    // of the held power: too faint to steer by, or to beat with
constexpr float kStoppedPresence = 0.55F;  // higher takes a tapped note for a pluck, lower a soft pluck for legato
constexpr Seconds kGapMemory = milliseconds(150);

// The louder the string is beside the voice, the closer they must stay; a faint one would only pass on its noise.
constexpr float kLoosestBendPerS = 30;
constexpr float kTightestBendPerS = 500;
constexpr float kNotePullPerS = 150;
constexpr float kChordPullPerS = 50;

constexpr float kSamePartial = 0.004F;  // 7 cents
constexpr float kSamePartialHz = 1;

float powerOf(const PerPartial& amplitudes, size_t count) {
  return 0.5F * dotProduct(std::span(amplitudes).first(count), amplitudes);
}

}  // namespace

void Voice::start(const Partials& seed, Seconds note_age) {
  *this = Voice(hop_);
  follower_.start(seed);
  state_ = State::kOnTrial;
  note_age_s_ = static_cast<float>(note_age.value);
  measured_ = follower_.settled();
  amplitude_ = seed.amplitude;
  home_hz_ = seed.hz;

  playAlone();
}

void Voice::adopt(float power, bool plucked) {
  const Phasors& live = follower_.partials();
  const float lost = std::sqrt(std::max(heldPower() / (powerOf(loudest_, live.count) + 1e-20F), 1.0F));
  const Root heard = rootOf(ringing());
  for (size_t k = 0; k < live.count; ++k) {
    const float now = live.length(k);
    if (measured_) {
      // Beside a single note, the rest is the body's knock or strings in sympathy.
      const bool stray = heard.single_note && !isHarmonic(home_hz_[k] * bend_, heard.hz);
      amplitude_[k] = std::min(std::max(amplitude_[k], kLeastOfPresent * now),
                               stray ? now : kMostLostSinceSeed * lost * loudest_[k]);
    }
  }
  mellowing_ = plucked && !measured_;
  const float boost = std::sqrt(power / (heldPower() + 1e-20F));
  for (size_t k = 0; k < live.count; ++k) {
    amplitude_[k] *= boost;
    home_weight_[k] += measured_ ? 0 : loudest_[k] * loudest_[k] / hop_.shareOf(kTrustInHarmonics);
  }
  bank_.start(live, amplitude_);
  root_ = rootOf(held());
  root_.hz /= bend_;

  state_ = State::kFollowing;
}

void Voice::hear(std::span<const float> input) {
  if (state_ == State::kOnTrial || state_ == State::kFollowing) {
    follower_.hear(input);
    follow();
  } else if (state_ == State::kLetGo) {
    follower_.hear(input);
    if (follower_.power() < kFaintestPower * heldPower()) {
      state_ = State::kAlone;
    }
  }
  approachBend();
}

void Voice::follow() {
  const float power = follower_.power();
  note_age_s_ += hop_.seconds();
  recent_power_ += hop_.shareOf(kPowerMemory) * (power - recent_power_);

  ringing_power_ = std::max(ringing_power_ * (1 - kFreeFallPerS * hop_.seconds()), recent_power_);
  dying_ = power < std::max(kDyingPower * recent_power_, kEchoPower * ringing_power_);
  const float presence = follower_.presence() * std::sqrt(std::min(power / (recent_power_ + 1e-20F), 1.0F));
  least_presence_ = std::min(least_presence_ + hop_.shareOf(kGapMemory), presence);
  const bool fitting = follower_.settled() && follower_.misfit() < kTrustedMisfit;
  const bool trusted = fitting && !dying_;
  const float settling = std::min(note_age_s_ / kPitchSettlesS, 1.0F);
  learnPitch(trusted ? settling * settling : 0);

  if (state_ == State::kOnTrial) {
    learnOnTrial();
  } else if (follower_.misfit() > kLostMisfit || power < kFaintestPower * heldPower()) {
    stopped_ = least_presence_ < kStoppedPresence;
    letGo();
  } else if (fitting && power > kDampedPower * recent_power_ && mellowing_ && note_age_s_ < kBodyEndsS) {
    learnLevels(follower_.amplitudes());
  } else if (trusted && power > kSwellingPower * heldPower()) {
    PerPartial louder = follower_.amplitudes();
    std::ranges::transform(louder, amplitude_, louder.begin(), std::ranges::max);
    learnLevels(louder);
  }
}

void Voice::learnOnTrial() {
  const PerPartial now = follower_.amplitudes();
  const float kept = 1 - hop_.shareOf(measured_ ? kLoudestMemory : kTrialSmoothing);
  const float share = measured_ ? 0 : hop_.shareOf(kTrialSmoothing);
  for (size_t k = 0; k < count(); ++k) {
    loudest_[k] = std::max(loudest_[k] * kept, now[k]);
    amplitude_[k] += share * (now[k] - amplitude_[k]);
  }
}

void Voice::learnLevels(const PerPartial& now) {
  const float share = hop_.shareOf(kBodySmoothing);
  for (size_t k = 0; k < count(); ++k) {
    amplitude_[k] += share * (now[k] - amplitude_[k]);
  }
}

void Voice::learnPitch(float weight) {
  resting_.hear(1200 * std::log2(follower_.bend()), weight * follower_.power());
  if (weight == 0 || (state_ == State::kOnTrial && !measured_)) {
    return;
  }
  const Phasors& live = follower_.partials();
  for (size_t k = 0; k < live.count; ++k) {
    const float away_hz = follower_.unbentHz()[k] - home_hz_[k];
    const float power = live.re[k] * live.re[k] + live.im[k] * live.im[k];
    const bool moved = std::abs(away_hz) > kOwnMove * home_hz_[k] && power > kFaintestMover * follower_.power();
    const float added = weight * power + 1e-30F;
    home_weight_[k] = home_weight_[k] * (moved ? kKeptAfterMove : 1) + added;
    home_hz_[k] += away_hz * added / home_weight_[k];
  }
}

void Voice::approachBend() {
  if (state_ == State::kOnTrial) {
    bend_ = follower_.bend();
  } else if (state_ != State::kFollowing) {
    bend_ += kLoosestBendPerS * hop_.seconds() * (std::exp2(resting_.cents() / 1200) - bend_);
  } else if (!dying_) {
    const float nearness = std::sqrt(std::min(follower_.power() / (heldPower() + 1e-20F), 1.0F));
    bend_ += std::lerp(kLoosestBendPerS, kTightestBendPerS, nearness) * hop_.seconds() * (follower_.bend() - bend_);
  }
}

void Voice::play(const Voicing& voicing, std::span<float> output) {
  if (state_ != State::kFrozen) {
    PerPartial amplitudes;
    for (size_t k = 0; k < kMaxPartials; ++k) {
      amplitudes[k] = kept_[k] * std::max(amplitude_[k], borrowed_[k]);
    }
    bank_.aimAt(amplitudes, voicing);
  }
  if (state_ == State::kAlone) {
    bank_.makeUpForSilence();
  } else if (state_ != State::kFrozen) {
    const float pull_per_s = root_.single_note ? kNotePullPerS : kChordPullPerS;
    bank_.makeUpFor(follower_.partials(), voicing.dry * follower_.presence(), following() ? pull_per_s : 0);
  }
  bank_.play(home_hz_, bend_ * voicing.transpose, voicing.fade, output);
}

void Voice::letGo() {
  if (following()) {
    follower_.letGo();
    state_ = State::kLetGo;
  }
}

void Voice::freeze() { state_ = State::kFrozen; }

void Voice::takeOverFrom(Voice& older) {
  size_t mine = 0;
  size_t theirs = 0;
  while (mine < count() && theirs < older.count()) {
    const float hz = home_hz_[mine] * bend_;
    const float above_hz = hz - older.home_hz_[theirs] * older.bend_;
    if (std::abs(above_hz) < std::max(kSamePartial * hz, kSamePartialHz)) {
      borrowed_[mine] = std::max(borrowed_[mine], older.amplitude_[theirs]);
      older.kept_[theirs] = 0;
    }
    ++(above_hz > 0 ? theirs : mine);
  }
}

void Voice::playAlone() {
  borrowed_.fill(0);
  kept_.fill(1);
}

Partials Voice::held() const {
  Partials partials{.count = count(), .amplitude = amplitude_};
  std::transform(home_hz_.begin(), home_hz_.end(), partials.hz.begin(), [this](float hz) { return hz * bend_; });
  return partials;
}

Partials Voice::ringing() const {
  Partials partials = held();
  partials.amplitude = loudest_;
  return partials;
}

float Voice::heldPower() const { return powerOf(amplitude_, count()); }

}  // namespace backline::dsp::sustain
