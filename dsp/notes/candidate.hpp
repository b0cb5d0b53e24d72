// The pitch that may become the next note, and how much speaks for it.
#pragma once

#include <cstdint>

#include "dsp/analysis/detectors.hpp"

namespace backline::dsp {

/// Evidence is time for which the pitch has stayed on one semitone. A clean waveform that is in tune counts in full; a
/// rough one, or a pitch between two semitones, counts for less. So a clear note is quick, and a doubtful one waits.
class Candidate {
 public:
  /// Without `weighs`, all time counts in full.
  explicit Candidate(bool weighs) : weighs_(weighs) {}

  /// `frame` is now, and `hop_s` the time since the last call. `plucked` says that a string has just been struck.
  void advance(const Pitch& pitch, int64_t frame, float hop_s, bool plucked);
  void drop() { evidence_s_ = 0; }

  /// Takes the present pitch for an instance of how the instrument is tuned.
  void learnTuning(float hop_s);

  [[nodiscard]] bool present() const { return evidence_s_ > 0; }
  [[nodiscard]] float evidenceS() const { return evidence_s_; }
  [[nodiscard]] int64_t since() const { return since_; }

  /// Since when the pitch has stood still, unlike one that glides through the semitone.
  [[nodiscard]] int64_t stillSince() const { return still_since_; }

  /// As a MIDI number with its fraction.
  [[nodiscard]] float pitch() const { return pitch_; }
  [[nodiscard]] int semitone() const { return semitone_; }

  /// In semitones from where this instrument plays `semitone`.
  [[nodiscard]] float above(int semitone) const { return pitch_ - tuning_ - static_cast<float>(semitone); }

 private:
  bool weighs_;
  float tuning_ = 0;  // in semitones above concert pitch
  float pitch_ = 0;
  int semitone_ = 0;
  int64_t since_ = 0;
  float evidence_s_ = 0;
  float still_pitch_ = 0;
  int still_semitone_ = 0;
  int64_t still_since_ = 0;
};

}  // namespace backline::dsp
