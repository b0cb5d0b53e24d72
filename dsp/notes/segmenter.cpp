#include "dsp/notes/segmenter.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/analysis/semitones.hpp"

namespace backline::dsp {
namespace {

constexpr Seconds kShortestNote = milliseconds(40);
constexpr Seconds kSteadyAfterOnset = milliseconds(5);
constexpr Seconds kOnsetAwaitsPitch = milliseconds(150);
constexpr float kSteadySemitones = 0.3F;
constexpr float kSilenceDb = -66;
constexpr float kDiedAwayDb = -40;

}  // namespace

Segmenter::Segmenter(SampleRate rate, PitchMethod method) : rate_(rate), by_paper_(method != PitchMethod::kTracker) {}

Segmenter::Change Segmenter::advance(const Hearing& hearing) {
  const auto past = [&](int64_t frame, Seconds time) {
    return static_cast<double>(hearing.frame - frame) >= rate_.samples(time);
  };
  if (hearing.onset) {
    onset_ = hearing.frame - static_cast<int64_t>(hearing.onset->frames_ago);
    if (hearing.onset->kind == OnsetKind::kAttack) {
      steady_.reset();
    }
  } else if (onset_ && past(*onset_, kOnsetAwaitsPitch)) {
    onset_.reset();
  }

  if (hearing.pitch.voiced && hearing.level_db > kSilenceDb) {
    const auto pitch = static_cast<float>(midiNumber({hearing.pitch.frequency_hz}));
    if (!steady_ || std::abs(pitch - steady_->pitch) > kSteadySemitones) {
      steady_ = {pitch, hearing.frame};
    }
    if (onset_ && past(steady_->since, by_paper_ ? kShortestNote : kSteadyAfterOnset)) {
      return begin(hearing, *onset_);
    }
    if (note_ && std::abs(pitch - static_cast<float>(note_->semitone)) > reach_) {
      if (past(steady_->since, kShortestNote)) {
        return begin(hearing, steady_->since);
      }
      last_heard_ = hearing.frame;
    } else if (note_ && !onset_ && hearing.level_db > note_->peak_db + kDiedAwayDb) {
      note_->pitch = pitch;
      note_->level_db = hearing.level_db;
      note_->peak_db = std::max(note_->peak_db, hearing.level_db);
      last_heard_ = hearing.frame;
    }
  } else {
    steady_.reset();
  }
  if (note_ && past(last_heard_, kShortestNote)) {
    note_.reset();
    return {.ended_at = last_heard_};
  }
  return {};
}

Segmenter::Change Segmenter::begin(const Hearing& hearing, int64_t onset) {
  const Change change{note_ ? std::optional(std::min(onset, last_heard_)) : std::nullopt, true};
  const auto pitch = static_cast<float>(midiNumber({hearing.pitch.frequency_hz}));
  note_ = {static_cast<int>(std::lround(pitch)), pitch, hearing.level_db, onset, hearing.level_db};
  onset_.reset();
  last_heard_ = hearing.frame;
  return change;
}

void Segmenter::endNote() {
  note_.reset();
  onset_.reset();
}

void Segmenter::reset() {
  endNote();
  steady_.reset();
  last_heard_ = 0;
}

}  // namespace backline::dsp
