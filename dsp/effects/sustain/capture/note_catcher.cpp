#include "dsp/effects/sustain/capture/note_catcher.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace backline::dsp::sustain {
namespace {

// Ages of the note. Earlier catches shorter notes, and more of the pick's noise with them.
constexpr double kPitchFromS = 0.015;
constexpr double kAttackS = 0.04;
constexpr double kQuickLookS = 0.16;
constexpr double kFineLookS = kAttackS + PartialFinder::kLongestWindow.value;
constexpr double kBetweenLooksS = 0.1;
constexpr double kLongestSearchS = 1.2;
constexpr double kNever = std::numeric_limits<double>::infinity();

constexpr double kSteadyPitchS = 0.006;
constexpr double kSteadyPitchRatio = 0.015;
constexpr double kHarmonicsTrialS = 0.03;
constexpr double kHarmonicsTrialPeriods = 3.5;
constexpr size_t kHopsAtOnce = 8;  // when a trial catches up: more is sooner, and makes the worst block longer

constexpr float kHarmonicsMisfit = 0.06F;
constexpr float kSpectrumMisfit = 0.18F;  // a chord's close partials beat in ways that cannot be predicted
constexpr float kRefitMisfit = 0.25F;
constexpr float kPerfectMisfit = 0.01F;  // no string worth hearing hides in this
constexpr float kClearlyBetter = 0.5F;
constexpr float kLouder = 1.2F;
constexpr float kNewShare = 0.15F;
constexpr float kMostSwell = 1.25F;
constexpr float kSteadyBend = 0.015F;      // more than this smears a spectrum
constexpr float kStillRinging = 0.04F;     // of the power that would be held; less, and it was muted on the way
constexpr float kLoudestHumPower = 2e-4F;  // -37 dBFS: above this, a note that happens to be at 100 Hz is a note

// A hammer-on or a slide keeps the string's level, within these factors on power.
constexpr float kLeastCarriedOn = 0.1F;
constexpr float kLegatoGrace = 2.5F;

}  // namespace

NoteCatcher::NoteCatcher(Hop hop)
    : hop_(hop), history_(hop.rate().frames(PartialFinder::kLongestWindow)), finder_(hop), trial_(hop) {}

void NoteCatcher::noteBegins(Seconds ago) {
  cancel();
  age_s_ = ago.value;
}

void NoteCatcher::search(Catch kind, const InputLevel& level, float inherited_power) {
  cancel();
  stage_ = Stage::kSearching;
  kind_ = kind;
  give_up_s_ = age_s_ + kLongestSearchS;
  next_look_s_ = std::max(kQuickLookS, age_s_ + kHarmonicsTrialS);
  steady_s_ = 0;
  power_before_ = level.powerBefore();
  inherited_power_ = inherited_power;
}

void NoteCatcher::cancel() {
  stage_ = Stage::kIdle;
  on_trial_ = Guess::kNone;
  finder_.cancel();
}

void NoteCatcher::reset() {
  noteBegins();
  history_.reset();
}

std::optional<Catch> NoteCatcher::hear(const Scene& scene) {
  age_s_ += hop_.seconds();
  for (const float sample : scene.input) {
    history_.push(sample);
  }
  if (finder_.work() && finder_.partials().count > 0) {
    startTrial(Guess::kSpectrum, finder_.partials(), finder_.hopsAgo());
    return {};
  }
  if (age_s_ > give_up_s_ || (stage_ == Stage::kRefining && scene.newest == nullptr)) {
    cancel();
  }
  if (stage_ == Stage::kIdle) {
    return {};
  }
  if (on_trial_ != Guess::kNone) {
    catchUp();
    if (hops_behind_ == 0 && age_s_ >= verdict_s_) {
      return judge(scene);
    }
  } else if (searching() && !finder_.searching()) {
    guess(scene);
  }
  if (age_s_ >= next_look_s_ && on_trial_ != Guess::kSpectrum) {
    look(scene);
  }
  return {};
}

void NoteCatcher::guess(const Scene& scene) {
  const double hz = scene.pitch.frequency_hz;
  const bool usable = scene.pitch.voiced && hz > kLowestPartial.value && hz < highestPartial(hop_.rate()).value;
  steady_s_ = usable && std::abs(hz - steady_hz_) < kSteadyPitchRatio * hz ? steady_s_ + hop_.seconds() : 0;
  steady_hz_ = hz;
  if (steady_s_ >= kSteadyPitchS && age_s_ >= kPitchFromS) {
    const double length_s = kHarmonicsTrialS + kHarmonicsTrialPeriods / hz;
    const double past_s = std::min(length_s, age_s_ - kPitchFromS);
    startTrial(Guess::kHarmonics, harmonicSeries({hz}, hop_.rate()), static_cast<size_t>(past_s / hop_.seconds()));
    verdict_s_ += length_s - past_s;
  }
}

void NoteCatcher::look(const Scene& scene) {
  const bool fine = age_s_ >= kFineLookS;
  if (searching()) {
    next_look_s_ = age_s_ + kBetweenLooksS;
  } else {
    next_look_s_ = fine ? kNever : kFineLookS;
    if (!worthRefitting(*scene.newest)) {
      return;
    }
  }
  if (scene.level.power() > scene.level.leastNotePower(scene.sensitivity)) {
    finder_.search(history_.samples(), {age_s_ - kAttackS});
  }
}

void NoteCatcher::startTrial(Guess guess, const Partials& seed, size_t hops_ago) {
  trial_.start(seed, {age_s_ - static_cast<double>(hops_ago) * hop_.seconds()});
  on_trial_ = guess;
  hops_behind_ = hops_ago;
  verdict_s_ = age_s_;
}

void NoteCatcher::catchUp() {
  std::array<float, Hop::kMaxFrames> scratch;
  ++hops_behind_;
  for (size_t left = std::min(hops_behind_, kHopsAtOnce); left > 0; --left) {
    const std::span<const float> past = history_.samples().subspan(--hops_behind_ * hop_.frames(), hop_.frames());
    std::reverse_copy(past.begin(), past.end(), scratch.begin());
    trial_.hear(std::span(scratch).first(past.size()));
  }
}

std::optional<Catch> NoteCatcher::judge(const Scene& scene) {
  const Voice* held = scene.newest;
  const bool wanted =
      isNote(scene) && (held == nullptr || (searching() ? isNews(*held, scene.level.power()) : fitsBetter(*held)));
  const Guess guess = std::exchange(on_trial_, Guess::kNone);
  if (!wanted) {
    return {};
  }
  const Catch kind = searching() ? kind_ : Catch::kBetterFit;
  trial_.adopt(powerToHold(scene), inherited_power_ == 0);
  if (guess == Guess::kSpectrum) {
    next_look_s_ = age_s_ > kFineLookS + kHarmonicsTrialS / 2 ? kNever : kFineLookS;
  }
  stage_ = Stage::kRefining;
  caught_ = guess;
  return kind;
}

bool NoteCatcher::isNote(const Scene& scene) const {
  const StringFollower& follower = trial_.follower();
  const bool fits = on_trial_ == Guess::kHarmonics ? follower.misfit() < kHarmonicsMisfit
                                                   : follower.lastingMisfit() < (searching() ? kSpectrumMisfit : kRefitMisfit);
  const float power = scene.level.power();
  const float least = std::max({scene.level.leastNotePower(scene.sensitivity), kStillRinging * trial_.heldPower(),
                                inherited_power_ > 0 && searching() ? kLeastCarriedOn * power_before_ : 0});
  return fits && power > least && (power > kLoudestHumPower || !isMainsHum(trial_.held()));
}

/// What is left ringing when a chord is lifted, or goes on after a false onset, is no reason to drop what is held.
bool NoteCatcher::isNews(const Voice& held, float power) const {
  const bool louder = power > kLouder * power_before_;
  return kind_ == Catch::kPressed || (louder && !held.following()) ||
         newShare(trial_.ringing(), held.held()) > kNewShare;
}

bool NoteCatcher::worthRefitting(const Voice& held) const {
  const StringFollower& follower = held.follower();
  const bool perfect = caught_ == Guess::kHarmonics && follower.lastingMisfit() < kPerfectMisfit;
  return !held.following() || !(perfect || std::abs(follower.bend() - 1) > kSteadyBend);
}

bool NoteCatcher::fitsBetter(const Voice& held) const {
  return worthRefitting(held) && (caught_ == Guess::kSpectrum || !held.following() ||
         trial_.follower().lastingMisfit() < kClearlyBetter * held.follower().lastingMisfit());
}

/// The spectrum tells of a moment that has passed, and a held sound must not swell back up to it.
float NoteCatcher::powerToHold(const Scene& scene) const {
  const float measured = trial_.heldPower();
  if (inherited_power_ > 0) {
    const float lost = std::min(power_before_ / inherited_power_, 1.0F);
    return searching() ? std::max(measured, std::min(inherited_power_, kLegatoGrace * measured / lost)) : scene.newest->heldPower();
  }
  const float ringing = kMostSwell * trial_.follower().power();
  return std::min(measured, searching() ? ringing : std::max(ringing, scene.newest->heldPower()));
}

}  // namespace backline::dsp::sustain
