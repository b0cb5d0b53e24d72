#include "dsp/notes/segmenter.hpp"

#include <algorithm>
#include <cmath>

namespace backline::dsp {
namespace {

// The evidence that a pitch needs. More reports a note later, and fewer false ones.
constexpr float kEvidenceAfterAttackS = 0.003F;
constexpr float kEvidenceAfterLegatoS = 0.02F;
constexpr float kEvidenceToCorrectS = 0.02F;
constexpr float kMinimumDurationS = 0.04F;

// A leap down is often the period that two strings share. From this far it needs twice the evidence, and more beyond.
constexpr float kDoubtfulLeapSemitones = 12;

/// With no onset, not even a clarinet's leap is wider.
constexpr float kWidestSlurSemitones = 13;

/// An attack at the same pitch that adds less than this may be the pick touching the string, and waits as a legato
/// does.
constexpr float kRepeatRisesDb = 2;

/// An onset whose pitch has not come by then was a dead note or a knock.
constexpr float kCueLastsS = 0.2F;

// Until it has been heard for this long, a note may turn out to be another, which then takes over its onset.
constexpr float kConfirmedS = 0.06F;
constexpr float kConfirmedOverUndertoneS = 0.025F;

// One pluck may show as two onsets this far apart. A second one that is this much louder is the real one.
constexpr float kSamePluckS = 0.06F;
constexpr float kHarderPluckDb = 10;

// A note has settled when its attack is over. It is then taken to be unbent for a while, and to show the tuning.
constexpr float kSettledS = 0.08F;
constexpr float kUnbentS = 0.3F;

/// A pitch this far beyond the bend range is another note. It is over a half, so that vibrato does not trill.
constexpr float kOtherNoteSemitones = 0.7F;

// A note's pitch is followed while it moves less than this in a hop, and its waveform is this clean.
constexpr float kWidestGlideStep = 0.5F;
constexpr float kConfidenceToFollow = 0.85F;

/// A note outlasts its pitch by this long, which bridges the next one's attack.
constexpr float kOutlastsPitchS = 0.08F;

/// A note's overtones outlive it, and with another string it shares a period that is a multiple of its own.
bool isOvertoneOrUndertone(float semitones) {
  const float ratio = std::exp2(std::abs(semitones) / 12);
  return ratio > 1.5F && std::abs(ratio - std::round(ratio)) < 0.025F * ratio;
}

std::optional<int64_t> frameIf(bool holds, int64_t frame) { return holds ? std::optional(frame) : std::nullopt; }

}  // namespace

Segmenter::Segmenter(SampleRate rate, PitchMethod method)
    : rate_(rate), method_(method), candidate_(method == PitchMethod::kTracker) {}

Segmenter::Change Segmenter::advance(const Hearing& hearing) {
  const float hop_s = -secondsSince(hearing.frame);
  now_ = hearing.frame;
  level_.advance(hearing.level_db, now_, hop_s, secondsSince(decided_) > kSettledS);
  if (secondsSince(level_.swellStart()) > kCueLastsS && !candidate_.present()) {
    level_.startAfresh(now_);
  }
  takeCue(hearing.onset);
  candidate_.advance(level_.isSilent() ? Pitch{} : hearing.pitch, now_, hop_s, isAttacked());

  if (candidate_.present()) {
    if (const std::optional<int64_t> onset = cue_ ? onsetAfter(*cue_) : onsetWithoutCue()) {
      return begin(*onset);
    }
  }
  if (sounding_ && !ringsOn(hearing.pitch, hop_s)) {
    sounding_ = false;
    return {.ended_at = last_heard_};
  }
  return {};
}

void Segmenter::takeCue(const std::optional<Onset>& onset) {
  if (cue_ && (secondsSince(cue_->frame) > kCueLastsS || isSamePluck(*cue_))) {
    cue_.reset();
  }
  if (onset && (!cue_ || onset->kind == OnsetKind::kAttack)) {
    cue_ = {onset->kind, now_ - static_cast<int64_t>(onset->frames_ago)};
    if (isAttacked() && candidate_.since() < cue_->frame) {  // the evidence is that of the note before
      candidate_.drop();
    }
  }
  if (cue_) {
    cue_->peak_db = std::max(cue_->peak_db, level_.levelDb());
  }
}

bool Segmenter::isSamePluck(const Cue& cue) const {
  return sounding_ && candidate_.present() && candidate_.semitone() == note_.semitone &&
         secondsSince(note_.onset) - secondsSince(cue.frame) < kSamePluckS &&
         cue.peak_db < note_.peak_db + kHarderPluckDb;
}

std::optional<int64_t> Segmenter::onsetAfter(const Cue& cue) const {
  const bool swelled = level_.hasSwelled();
  if (isSamePluck(cue) || (!isAttacked() && !swelled && (level_.isFaint() || level_.isDying()))) {
    return std::nullopt;
  }
  const bool mere_touch = sounding_ && isSameNote() && cue.peak_db < note_.level_db + kRepeatRisesDb;
  const float evidence_s = isAttacked() && !mere_touch ? kEvidenceAfterAttackS : kEvidenceAfterLegatoS;
  const float leap = std::max(0.0F, -interval() / kDoubtfulLeapSemitones);
  return frameIf(hasEvidence(std::min(kMinimumDurationS, evidence_s * (1 + leap * leap))),
                 swelled ? std::min(level_.swellStart(), cue.frame) : cue.frame);
}

std::optional<int64_t> Segmenter::onsetWithoutCue() const {
  if (!sounding_ && level_.hasSwelled()) {
    return frameIf(hasEvidence(kMinimumDurationS), level_.swellStart());
  }
  if (isSameNote()) {
    return std::nullopt;
  }
  if (mayCorrect()) {
    return frameIf(hasEvidence(kEvidenceToCorrectS), note_.onset);
  }
  const bool slurred = !isOvertoneOrUndertone(interval()) && std::abs(interval()) < kWidestSlurSemitones &&
                       !level_.isFaint() && !level_.isDying() && secondsSince(last_heard_) < kCueLastsS;
  return frameIf(slurred && hasEvidence(kMinimumDurationS) && secondsSince(candidate_.stillSince()) > kMinimumDurationS,
                 candidate_.since());
}

/// Whether the sounding note is still in such doubt that the candidate would be what was really played.
bool Segmenter::mayCorrect() const {
  const bool trills = !note_.attacked && candidate_.semitone() == semitone_before_;
  const bool undertone = interval() < 0 && isOvertoneOrUndertone(interval());
  return sounding_ && !trills && confirmed_s_ < (undertone ? kConfirmedOverUndertoneS : kConfirmedS) &&
         secondsSince(decided_) < kCueLastsS;
}

Segmenter::Change Segmenter::begin(int64_t onset) {
  const Change change{frameIf(sounding_, std::min(onset, last_heard_)), true};
  const float earlier_peak_db = sounding_ && onset == note_.onset ? note_.peak_db : kNoLevelDb;
  semitone_before_ = note_.semitone;
  note_ = {.semitone = candidate_.semitone(),
           .pitch = candidate_.pitch(),
           .level_db = level_.levelDb(),
           .peak_db = std::max(level_.levelDb(), cue_ ? cue_->peak_db : earlier_peak_db),
           .onset = onset,
           .attacked = isAttacked()};
  sounding_ = true;
  cue_.reset();
  decided_ = last_heard_ = now_;
  confirmed_s_ = candidate_.evidenceS();
  level_.startAfresh(now_);
  return change;
}

bool Segmenter::ringsOn(const Pitch& pitch, float hop_s) {
  const bool audible = candidate_.present() && !isAttacked();
  const bool near = audible && (std::abs(interval()) < kWidestGlideStep || isSameNote());
  if (near || (audible && isOvertoneOrUndertone(interval()))) {
    last_heard_ = now_;
    level_.startAfresh(now_);
  }
  const bool lifted = confirmed_s_ > kSettledS && level_.isDying();
  if (near && !lifted && (method_ != PitchMethod::kTracker || pitch.confidence > kConfidenceToFollow)) {
    note_.pitch = candidate_.pitch();
    note_.level_db = level_.levelDb();
  } else {
    note_.level_db = std::min(note_.level_db, level_.levelDb());
  }
  if (near && candidate_.semitone() == note_.semitone) {
    confirmed_s_ += hop_s;
    if (confirmed_s_ > kSettledS && confirmed_s_ < kUnbentS) {
      candidate_.learnTuning(hop_s);
    }
  }
  return !level_.isMuted() && secondsSince(last_heard_) < kOutlastsPitchS;
}

// The papers' methods lag their onsets by a buffer or two, so a cue cannot hurry them.
bool Segmenter::hasEvidence(float seconds) const {
  return candidate_.evidenceS() >= (method_ == PitchMethod::kTracker ? seconds : kMinimumDurationS);
}

/// Whether the candidate is the note itself, bent or not.
bool Segmenter::isSameNote() const {
  const bool glided = std::abs(interval()) < kWidestGlideStep;
  return std::abs(candidate_.above(note_.semitone)) <
         kOtherNoteSemitones + static_cast<float>(glided ? bend_range_ : 0);
}

float Segmenter::secondsSince(int64_t frame) const {
  return static_cast<float>(static_cast<double>(now_ - frame) / rate_.hz());
}

void Segmenter::endNote() {
  sounding_ = false;
  cue_.reset();
}

void Segmenter::reset() {
  const int bend_range = bend_range_;
  *this = Segmenter(rate_, method_);
  bend_range_ = bend_range;
}

}  // namespace backline::dsp
