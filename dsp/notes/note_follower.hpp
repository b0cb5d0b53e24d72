// Turns a monophonic signal into MIDI notes as it is played. Live output and `backline transcribe` both use it.
//
//   signal -> ear -> pitch, level, onsets -> segmenter -> notes -> transposition, velocity, bends -> events
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "dsp/analysis/instrument.hpp"
#include "dsp/analysis/methods.hpp"
#include "dsp/core/units.hpp"
#include "dsp/notes/note_ear.hpp"
#include "dsp/notes/note_event.hpp"
#include "dsp/notes/segmenter.hpp"

namespace backline::dsp {

/// Only the constructor allocates, and the events do not depend on where the signal is cut. One thread at a time.
class NoteFollower {
 public:
  static constexpr int kMostTransposition = 48;

  NoteFollower(SampleRate rate, PitchRange range, PitchMethod method = PitchMethod::kTracker);

  /// Calls `listener(const NoteEvent&)` for each event that these samples decide.
  template <typename Listener>
  void hear(std::span<const float> samples, Listener&& listener) {
    for (const float sample : samples) {
      if (ear_.hear(sample)) {
        follow(ear_.hearing());
        tell(listener);
      }
    }
  }

  /// Ends the sounding note now, if there is one. A string that rings on does not start it again.
  template <typename Listener>
  void endNote(Listener&& listener) {
    segmenter_.endNote();
    release(ear_.frame());
    tell(listener);
  }

  /// On: a bend within `midi::kUsualBendRange` is reported as such, at most every 5 ms. Off, the default: a note that
  /// is bent to another semitone becomes a new note.
  void setBends(bool bends);

  /// Added to every note from the next one on, and clamped to `kMostTransposition`. A note that then falls outside 0
  /// to 127 is left out.
  void setTransposition(int semitones);

  /// Forgets all that it heard and keeps the settings. It reports nothing, so call `endNote` first.
  void reset();

 private:
  struct Sounding {
    uint8_t midi = 0;
    int64_t onset = 0;
  };

  template <typename Listener>
  void tell(Listener& listener) {
    for (const NoteEvent& event : std::span(untold_).first(untold_count_)) {
      listener(event);
    }
    untold_count_ = 0;
  }

  void follow(const Hearing& hearing);
  void strike(const Segmenter::Note& note);
  void release(int64_t frame);
  void bendTo(float semitones, uint8_t midi, int64_t frame);
  void report(NoteEvent event);

  NoteEar ear_;
  Segmenter segmenter_;
  int64_t frames_between_bends_;
  bool bends_ = false;
  int transposition_ = 0;

  std::optional<Sounding> sounding_;
  float bend_ = 0;
  int64_t last_frame_ = 0;             // of the newest event
  std::array<NoteEvent, 3> untold_{};  // off, bend, on
  size_t untold_count_ = 0;
};

}  // namespace backline::dsp
