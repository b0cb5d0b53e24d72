// Plays the synth from the instrument, as a keyboard would: a key that is down or up, its pitch and its loudness.
#pragma once

#include <cstdint>

#include "dsp/analysis/instrument.hpp"
#include "dsp/analysis/methods.hpp"
#include "dsp/core/smoothed.hpp"
#include "dsp/core/units.hpp"
#include "dsp/notes/note_ear.hpp"
#include "dsp/notes/segmenter.hpp"

namespace backline::dsp::synth {

struct KeyboardSettings {
  bool needs_pitch = true;  ///< False plays the key from the level and the attacks alone, so chords play it too.
  bool snap = false;
  int octave = 0;
  Seconds glide;
  float open_db = 0;
  float close_db = 0;
  float dynamics = 0;
};

class Keyboard {
 public:
  enum class Touch { kNone, kPress, kLetGo };

  Keyboard(SampleRate rate, PitchRange range, PitchMethod method);

  /// They take effect within 1.3 ms, and what they move is ramped.
  KeyboardSettings& settings() { return settings_; }

  Touch hear(float sample) { return ear_.hear(sample) ? play(ear_.hearing()) : Touch::kNone; }

  // Each advances one frame, and keeps its last value through the release.
  float nextCyclesPerFrame() { return cycles_per_frame_.next(); }
  float nextPeak() { return peak_.next(); }

  void reset();

 private:
  Touch play(const Hearing& hearing);
  void followPitch(const Segmenter::Note& note, bool began, Ramp hop);
  void followLevel(const Segmenter::Note& note, Ramp ramp);

  SampleRate rate_;
  NoteEar ear_;
  Segmenter segmenter_;
  KeyboardSettings settings_;

  int64_t last_hearing_ = 0;
  bool open_ = false;
  bool down_ = false;
  int64_t down_until_ = 0;
  float aim_ = 0;          // the MIDI number that is played; 0 before the first note
  float glide_from_ = 0;   // in semitones from the aim
  double glide_left_ = 0;  // from 1 to 0
  Smoothed cycles_per_frame_;
  Smoothed peak_;
};

}  // namespace backline::dsp::synth
