// Finds the notes that begin with no clear attack, from the pitch and from how well the waveform repeats.
//
// Between two stretches of settled pitch lies either a glide (a bend, vibrato) or a break. A new note is a step to
// another pitch, or a break in the waveform after which the same pitch rings on: a soft re-pick.
#pragma once

#include <limits>
#include <optional>

#include "dsp/analysis/detectors.hpp"
#include "dsp/analysis/signal/history.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

struct Settled {
  bool new_note = false;
  float since_s = 0;  ///< How long ago it began.
};

class LegatoDetector {
 public:
  explicit LegatoDetector(Seconds hop);

  /// Call once a hop; empty while the pitch is absent or on the move. `strictness` scales what counts as a break.
  std::optional<Settled> advance(const Pitch& pitch, float level_db, float rise_db, float strictness);

  void reset();

 private:
  /// The last settled stretch.
  struct Note {
    float cents = 0;
    float level_db = 0;
    float usual_misfit = 0;
    float length_s = 0;  // 0 for no note yet
  };

  /// What has happened since.
  struct Passage {
    float length_s = 0;
    float worst_misfit = 0;
    float widest_cents = 0;
    float rise_db = 0;  // the largest, too small to be an attack
    float lowest_db = std::numeric_limits<float>::max();
  };

  [[nodiscard]] float spreadCents(double over_s) const;
  [[nodiscard]] bool isNewNote(float cents, float level_db, float passage_s, float strictness) const;

  float hop_s_;
  History cents_;
  float voiced_s_ = 0;
  Note note_;
  Passage passage_;
};

}  // namespace backline::dsp
