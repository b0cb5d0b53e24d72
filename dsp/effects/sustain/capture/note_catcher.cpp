#include "dsp/effects/sustain/capture/note_catcher.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace backline::dsp::sustain {
namespace {

// Ages of the note. Earlier catches shorter notes, and more of the pick's noise with them.
constexpr double kPitchFromS = 0.015;
constexpr double kSpectrumFromS = 0.04;
constexpr double kQuickLookS = 0.16;
constexpr double kFineLookS = kSpectrumFromS + PartialFinder::kLongestWindow.value;
constexpr double kBetweenLooksS = 0.1;
constexpr double kLongestSearchS = 1.2;
constexpr double kNever = std::numeric_limits<double>::max();

constexpr double kSteadyPitchS = 0.006;
constexpr double kSteadyPitchRatio = 0.015;
constexpr double kHarmonicsTrialS = 0.03;
constexpr double kHarmonicsTrialPeriods = 3.5;

// The most misfit that passes. Noise has about 1. A chord's close partials beat in ways that cannot be predicted.
constexpr float kHarmonicsMisfit = 0.06F;
constexpr float kSpectrumMisfit = 0.25F;

// A voice of harmonics follows bends best and has no stray partials, so it only gives way for good reason.
constexpr float kPerfectMisfit = 0.01F;
constexpr float kClearlyBetter = 0.5F;
constexpr float kSteadyBend = 0.015F;  // more than this smears a spectrum

constexpr float kStillRinging = 0.04F;     // of the power that would be held; less, and it was muted on the way
constexpr float kLoudestHumPower = 2e-4F;  // -37 dBFS: above this, a note that happens to be at 100 Hz is a note

constexpr float kLouder = 1.5F;      // than the dip before the onset, by more than strings beat
constexpr float kNewShare = 0.15F;   // one string in six
constexpr float kOtherNote = 0.03F;  // half a semitone
constexpr float kNearlyAsLoud = 0.7F;
constexpr float kMostSwell = 1.25F;  // over the power that is ringing

// Factors on the string's power: the least that a hammer-on or a slide leaves, and the loss that is made good.
constexpr float kLeastCarriedOn = 0.1F;
constexpr float kLegatoGrace = 3;
constexpr float kFaded = 0.03F;  // of the held power

}  // namespace

void NoteCatcher::noteBegins() {
  cancel();
  age_s_ = 0;
}

void NoteCatcher::search(Cue cue, const InputLevel& level) {
  cancel();
  stage_ = Stage::kSearching;
  cue_ = cue;
  before_ = level.before();
  give_up_s_ = age_s_ + kLongestSearchS;
  next_look_s_ = std::max(kQuickLookS, age_s_ + kHarmonicsTrialS);
  steady_s_ = 0;
}

void NoteCatcher::cancel() {
  stage_ = Stage::kIdle;
  trial_.cancel();
  finder_.cancel();
}

void NoteCatcher::reset() {
  noteBegins();
  trial_.forget();
  rough_ = false;
}

std::optional<Catch> NoteCatcher::hear(const Scene& scene) {
  age_s_ += hop_.seconds();
  if (age_s_ > give_up_s_ || (stage_ == Stage::kRefining && scene.held == nullptr)) {
    cancel();
  }
  const bool verdict_due = trial_.hear(scene.input);
  if (finder_.work() && finder_.partials().count > 0) {
    trial_.start(finder_.partials(), finder_.hopsAgo(), {age_s_});
    guess_ = Guess::kSpectrum;
  } else if (verdict_due) {
    return judge(scene);
  } else if (stage_ != Stage::kIdle && age_s_ >= next_look_s_ && !(trial_.running() && guess_ == Guess::kSpectrum)) {
    look(scene);
  } else if (searching() && !trial_.running() && !finder_.searching() && loudEnough(scene)) {
    guessHarmonics(scene.pitch);
  }
  return {};
}

void NoteCatcher::guessHarmonics(Pitch pitch) {
  const double hz = pitch.frequency_hz;
  const bool usable = pitch.voiced && hz > kLowestPartial.value && hz < highestPartial(hop_.rate()).value;
  steady_s_ = usable && std::abs(hz - steady_hz_) < kSteadyPitchRatio * hz ? steady_s_ + hop_.seconds() : 0;
  steady_hz_ = hz;
  if (steady_s_ >= kSteadyPitchS && age_s_ >= kPitchFromS) {
    const double length_s = kHarmonicsTrialS + kHarmonicsTrialPeriods / hz;
    const double past_s = std::min(length_s, age_s_ - kPitchFromS);
    trial_.start(harmonicSeries({hz}, hop_.rate()), static_cast<size_t>(past_s / hop_.seconds()), {age_s_},
                 {length_s - past_s});
    guess_ = Guess::kHarmonics;
    steady_s_ = 0;
  }
}

void NoteCatcher::look(const Scene& scene) {
  if (searching()) {
    next_look_s_ = age_s_ + kBetweenLooksS;
  } else {
    next_look_s_ = age_s_ < kFineLookS ? kFineLookS : kNever;
    rough_ = rough_ && age_s_ < kFineLookS;
  }
  if (loudEnough(scene) && (searching() || worthRefitting(*scene.held))) {
    finder_.search(trial_.newestFirst(), {age_s_ - kSpectrumFromS});
  }
}

std::optional<Catch> NoteCatcher::judge(const Scene& scene) {
  if (!isNote(scene)) {
    return {};
  }
  if (searching() ? isNews(scene) : fitsBetter(*scene.held)) {
    return accept(scene);
  }
  if (searching() && scene.held->following()) {  // a false onset
    stage_ = rough_ ? Stage::kRefining : Stage::kIdle;
    next_look_s_ = kFineLookS;
    finder_.cancel();
  }
  return {};
}

Catch NoteCatcher::accept(const Scene& scene) {
  Catch kind = Catch::kNewLayer;
  if (!searching() || (cue_ == Cue::kStrum && scene.held != nullptr && scene.held->following())) {
    kind = Catch::kBetterFit;
  } else if (cue_ == Cue::kStrum || cue_ == Cue::kLegato) {
    kind = Catch::kReplacement;
  }
  if (searching()) {
    carried_on_ = scene.held != nullptr && carriesOn(*scene.held);
  }
  trial_.voice().adopt(powerToHold(scene.held), !carried_on_);
  rough_ = guess_ == Guess::kSpectrum && age_s_ < kFineLookS + kHarmonicsTrialS / 2;
  if (guess_ == Guess::kSpectrum) {
    next_look_s_ = rough_ ? kFineLookS : kNever;
  }
  stage_ = Stage::kRefining;
  caught_ = guess_;
  return kind;
}

bool NoteCatcher::loudEnough(const Scene& scene) const {
  const float carried_on = cue_ == Cue::kLegato && searching() ? kLeastCarriedOn * before_.most : 0;
  return scene.power > std::max(scene.least_power, carried_on);
}

bool NoteCatcher::isNote(const Scene& scene) const {
  const StringFollower& follower = voice().follower();
  const bool fits =
      guess_ == Guess::kHarmonics ? follower.misfit() < kHarmonicsMisfit : follower.lastingMisfit() < kSpectrumMisfit;
  return fits && loudEnough(scene) && scene.power > kStillRinging * voice().heldPower() &&
         (scene.power > kLoudestHumPower || !isMainsHum(voice().ringing()));
}

/// What is left ringing when a chord is lifted, or goes on after a false onset, is no reason to drop what is held.
bool NoteCatcher::isNews(const Scene& scene) const {
  if (scene.held == nullptr || cue_ == Cue::kPress || cue_ == Cue::kStrum) {
    return true;
  }
  const Partials ringing = voice().ringing();
  const Root ours = rootOf(ringing);
  const Root theirs = scene.held->root();
  const bool single_notes = ours.single_note && theirs.single_note;
  const bool other_note = single_notes && std::abs(ours.hz / theirs.hz - 1) > kOtherNote;
  // Without an attack, a rise in level may be no more than a string coming out of a beat.
  const bool played_again = cue_ == Cue::kPluck
                                ? scene.power > kLouder * before_.least || (single_notes && scene.held->stopped())
                                : scene.power > kNearlyAsLoud * scene.held->heldPower();
  return (!scene.held->following() && (other_note || played_again)) ||
         newShare(ringing, scene.held->held()) > kNewShare;
}

bool NoteCatcher::worthRefitting(const Voice& held) const {
  const StringFollower& follower = held.follower();
  const bool perfect = caught_ == Guess::kHarmonics && follower.lastingMisfit() < kPerfectMisfit;
  return !held.following() || !(perfect || std::abs(follower.bend() - 1) > kSteadyBend);
}

bool NoteCatcher::fitsBetter(const Voice& held) const {
  const bool clearly = voice().follower().lastingMisfit() < kClearlyBetter * held.follower().lastingMisfit();
  return worthRefitting(held) && (clearly || caught_ == Guess::kSpectrum || !held.following());
}

bool NoteCatcher::carriesOn(const Voice& held) const {
  // A finger that lands on a long-faded string can sound like an attack, though it adds next to nothing.
  const bool faded = before_.most < kFaded * held.heldPower() && voice().heldPower() < kLegatoGrace * before_.most;
  return !held.stopped() && (cue_ == Cue::kLegato || (cue_ == Cue::kPluck && faded));
}

float NoteCatcher::powerToHold(const Voice* held) const {
  const float measured = voice().heldPower();
  const float held_power = held == nullptr ? 0 : held->heldPower();
  if (carried_on_) {
    const float kept = searching() ? std::min(kLegatoGrace * measured / before_.most, 1.0F) : 1;
    return std::max(measured, kept * held_power);
  }
  // A spectrum tells of a moment that has passed, and the held sound must not swell back up to it.
  return std::min(measured, std::max(kMostSwell * voice().follower().power(), searching() ? 0 : held_power));
}

}  // namespace backline::dsp::sustain
