// Cuts a run of hearings into notes, one at a time.
#pragma once

#include <cstdint>
#include <optional>

#include "dsp/core/units.hpp"
#include "dsp/notes/note_ear.hpp"

namespace backline::dsp {

class Segmenter {
 public:
  struct Note {
    int semitone = 0;
    float pitch = 0;  ///< Now, as a MIDI number with its fraction.
    float peak_db = 0;
    int64_t onset = 0;
    float level_db = 0;
    bool attacked = true;
  };

  /// What one hearing changed. Where both happen, the end comes first.
  struct Change {
    std::optional<int64_t> ended_at;
    bool began = false;
  };

  Segmenter(SampleRate rate, PitchMethod method);

  Change advance(const Hearing& hearing);

  [[nodiscard]] const std::optional<Note>& note() const { return note_; }

  /// How far the pitch may glide, in semitones, before it is another note.
  void setReach(float semitones) { reach_ = semitones; }

  /// Drops the sounding note. The next one needs an onset or another pitch.
  void endNote();
  void reset();

 private:
  struct Steady {
    float pitch = 0;
    int64_t since = 0;
  };

  Change begin(const Hearing& hearing, int64_t onset);

  SampleRate rate_;
  bool by_paper_;
  float reach_ = 0.65F;
  std::optional<Note> note_;
  std::optional<Steady> steady_;
  std::optional<int64_t> onset_;
  int64_t last_heard_ = 0;
};

}  // namespace backline::dsp
