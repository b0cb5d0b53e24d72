#include "dsp/effects/sustain/capture/note_catcher.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace backline::dsp::sustain {
namespace {

// Ages of the note. Earlier catches shorter notes, and more of the pick's noise with them.
constexpr double kPitchFromS = 0.02;
constexpr double kAttackS = 0.04;
constexpr double kQuickLookS = 0.16;
constexpr double kFineLookS = kAttackS + PartialFinder::kLongestWindow.value;
constexpr double kBetweenLooksS = 0.1;
constexpr double kLongestSearchS = 1.2;
constexpr double kNever = std::numeric_limits<double>::infinity();

constexpr double kSteadyPitchS = 0.006;
constexpr double kSteadyPitchRatio = 0.015;
constexpr double kHarmonicsTrialS = 0.03;
constexpr double kHarmonicsTrialPeriods = 2.5;
constexpr double kSpectrumTrialS = 0.05;

constexpr float kHarmonicsMisfit = 0.06F;
constexpr float kSpectrumMisfit = 0.16F;  // a chord's close partials beat in ways that cannot be predicted
constexpr float kPerfectMisfit = 0.002F;  // no string worth hearing hides in this
constexpr float kClearlyBetter = 0.5F;
constexpr float kNoWorse = 1.5F;
constexpr float kNewSoundMisfit = 0.02F;
constexpr float kSteadyBend = 0.015F;      // more than this smears a spectrum
constexpr float kStillRinging = 0.04F;     // of the power that would be held; less, and it was muted on the way
constexpr float kLoudestHumPower = 2e-4F;  // -37 dBFS: above this, a note that happens to be at 100 Hz is a note

// A hammer-on or a slide keeps the string's level, within these factors on power.
constexpr float kLeastCarriedOn = 0.12F;
constexpr float kMostBoost = 8;

}  // namespace

void NoteCatcher::noteBegins() {
  cancel();
  age_s_ = 0;
}

void NoteCatcher::search(Catch kind, const InputLevel& level, float inherited_power) {
  cancel();
  stage_ = Stage::kSearching;
  kind_ = kind;
  give_up_s_ = age_s_ + kLongestSearchS;
  next_look_s_ = std::max(kQuickLookS, age_s_ + 2 * kHarmonicsTrialS);
  steady_s_ = 0;
  power_before_ = level.powerBefore();
  inherited_power_ = inherited_power;
  boost_ = 1;
}

void NoteCatcher::cancel() {
  stage_ = Stage::kIdle;
  on_trial_ = Guess::kNone;
  finder_.cancel();
}

void NoteCatcher::reset() {
  noteBegins();
  finder_.reset();
}

std::optional<Catch> NoteCatcher::hear(const Scene& scene) {
  age_s_ += hop_.seconds();
  if (finder_.hear(scene.input) && finder_.partials().count > 0) {
    startTrial(Guess::kSpectrum, finder_.partials());
    return {};
  }
  if (age_s_ > give_up_s_ || (stage_ == Stage::kRefining && scene.newest == nullptr)) {
    cancel();
  }
  if (stage_ == Stage::kIdle) {
    return {};
  }
  if (on_trial_ != Guess::kNone) {
    trial_.hear(scene.input);
    if (age_s_ >= verdict_s_) {
      return judge(scene);
    }
  } else if (searching() && !finder_.searching()) {
    guess(scene);
  }
  if (age_s_ >= next_look_s_) {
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
    startTrial(Guess::kHarmonics, harmonicSeries({hz}, hop_.rate()));
  }
}

void NoteCatcher::look(const Scene& scene) {
  const bool fine = age_s_ >= kFineLookS;
  if (searching()) {
    next_look_s_ = age_s_ + kBetweenLooksS;
  } else {
    next_look_s_ = fine ? kNever : kFineLookS;
    const StringFollower& held = scene.newest->follower();
    const bool perfect = caught_ == Guess::kHarmonics && held.lastingMisfit() < kPerfectMisfit;
    if (scene.newest->following() && (perfect || std::abs(held.bend() - 1) > kSteadyBend)) {
      return;
    }
  }
  if (scene.level.power() > scene.level.leastNotePower(scene.sensitivity)) {
    finder_.search({age_s_ - kAttackS});
  }
}

void NoteCatcher::startTrial(Guess guess, const Partials& seed) {
  trial_.start(seed, {age_s_});
  on_trial_ = guess;
  verdict_s_ = age_s_ + (guess == Guess::kSpectrum
                             ? kSpectrumTrialS
                             : kHarmonicsTrialS + kHarmonicsTrialPeriods * trial_.follower().period().value);
}

std::optional<Catch> NoteCatcher::judge(const Scene& scene) {
  const bool wanted = isNote(scene) && (scene.newest == nullptr || improvesOn(*scene.newest));
  const Guess guess = std::exchange(on_trial_, Guess::kNone);
  if (!wanted) {
    return {};
  }
  const Catch kind = searching() ? kind_ : Catch::kBetterFit;
  if (searching() && inherited_power_ > 0) {
    const float louder = std::sqrt(std::max(inherited_power_ / std::max(trial_.heldPower(), power_before_), 1.0F));
    boost_ = std::min(louder, kMostBoost);
  }
  trial_.adopt(boost_);
  if (guess == Guess::kSpectrum) {
    next_look_s_ = age_s_ >= kFineLookS + kSpectrumTrialS ? kNever : kFineLookS;
  }
  stage_ = Stage::kRefining;
  caught_ = guess;
  return kind;
}

bool NoteCatcher::isNote(const Scene& scene) const {
  const StringFollower& follower = trial_.follower();
  const float power = scene.level.power();
  const float least = std::max({scene.level.leastNotePower(scene.sensitivity), kStillRinging * trial_.heldPower(),
                                inherited_power_ > 0 && searching() ? kLeastCarriedOn * power_before_ : 0});
  return follower.misfit() < (on_trial_ == Guess::kHarmonics ? kHarmonicsMisfit : kSpectrumMisfit) && power > least &&
         (power > kLoudestHumPower || !isMainsHum(trial_.held()));
}

bool NoteCatcher::improvesOn(const Voice& held) const {
  if (!held.following()) {
    return true;
  }
  const float theirs = held.follower().lastingMisfit();
  const float ours = trial_.follower().lastingMisfit();
  if (searching()) {
    return theirs > kNewSoundMisfit && ours < kClearlyBetter * theirs;
  }
  return ours < (caught_ == Guess::kHarmonics ? kClearlyBetter : kNoWorse) * theirs ||
         (caught_ == Guess::kSpectrum && ours < kNewSoundMisfit);
}

}  // namespace backline::dsp::sustain
