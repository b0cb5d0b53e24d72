// Cuts a run of hearings into notes, one at a time.
//
// The rules are Vonk's: a pitch that lasts for a minimum duration is a note, and it ends on silence, on another such
// pitch, or on a rise in energy. An onset from the tracker is a cue that shortens that duration to a few milliseconds,
// and says when the note was played.
#pragma once

#include <cstdint>
#include <optional>

#include "dsp/analysis/methods.hpp"
#include "dsp/analysis/onset/onset.hpp"
#include "dsp/core/units.hpp"
#include "dsp/notes/candidate.hpp"
#include "dsp/notes/hearing.hpp"
#include "dsp/notes/level_trend.hpp"

namespace backline::dsp {

class Segmenter {
 public:
  /// While the sound may not be this note's, as at the next pluck, `pitch` stands still and `level_db` can only fall.
  struct Note {
    int semitone = 0;
    float pitch = 0;  ///< Now, as a MIDI number with its fraction.
    float level_db = kNoLevelDb;
    float peak_db = kNoLevelDb;  ///< From its onset until it was decided.
    int64_t onset = 0;
    bool attacked = false;  ///< False for a hammer-on, a slide, a bend or a correction.
  };

  /// What one hearing changed. Where both happen, the end comes first.
  struct Change {
    std::optional<int64_t> ended_at;
    bool began = false;
  };

  Segmenter(SampleRate rate, PitchMethod method);

  Change advance(const Hearing& hearing);

  /// Null between notes.
  [[nodiscard]] const Note* note() const { return sounding_ ? &note_ : nullptr; }

  /// How many semitones a note may be bent and stay one note. It starts at 0.
  void setBendRange(int semitones) { bend_range_ = semitones; }

  /// Drops the sounding note. The next one needs an onset, a swell or another pitch.
  void endNote();

  /// Forgets all that it heard, and keeps the bend range.
  void reset();

 private:
  struct Cue {
    OnsetKind kind = OnsetKind::kAttack;
    int64_t frame = 0;
    float peak_db = kNoLevelDb;
  };

  void takeCue(const std::optional<Onset>& onset);
  [[nodiscard]] bool isSamePluck(const Cue& cue) const;
  [[nodiscard]] std::optional<int64_t> onsetAfter(const Cue& cue) const;
  [[nodiscard]] std::optional<int64_t> onsetWithoutCue() const;
  [[nodiscard]] bool mayCorrect() const;
  Change begin(int64_t onset);
  bool ringsOn(const Pitch& pitch, float hop_s);

  [[nodiscard]] bool hasEvidence(float seconds) const;
  [[nodiscard]] bool isAttacked() const { return cue_ && cue_->kind == OnsetKind::kAttack; }
  [[nodiscard]] bool isSameNote() const;
  [[nodiscard]] float interval() const { return candidate_.pitch() - note_.pitch; }
  [[nodiscard]] float secondsSince(int64_t frame) const;

  SampleRate rate_;
  PitchMethod method_;
  int bend_range_ = 0;

  int64_t now_ = 0;
  LevelTrend level_;
  Candidate candidate_;
  std::optional<Cue> cue_;

  bool sounding_ = false;
  Note note_;  // or the last one
  int semitone_before_ = 0;
  int64_t decided_ = 0;
  int64_t last_heard_ = 0;
  float confirmed_s_ = 0;  // how long it has been heard on its own semitone
};

}  // namespace backline::dsp
