// The live pitch tracker: frequency, confidence and onsets from one pass over the signal.
#pragma once

#include <array>
#include <cstddef>

#include "dsp/analysis/detectors.hpp"
#include "dsp/analysis/instrument.hpp"
#include "dsp/analysis/period/difference.hpp"
#include "dsp/analysis/signal/decimator.hpp"
#include "dsp/analysis/signal/history.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

enum class OnsetKind {
  kAttack,  ///< New energy: a pick, a finger, a strum. It needs no pitch.
  kLegato,  ///< A step to another pitch with no attack: a hammer-on, a pull-off, a fret passed in a slide.
};

struct Onset {
  OnsetKind kind = OnsetKind::kAttack;
  size_t frames_ago = 0;  ///< How long before its report the note began.
};

class Tracker {
 public:
  /// What one sample brought.
  struct News {
    bool estimate = false;
    bool onset = false;
  };

  Tracker(SampleRate rate, PitchRange range);

  News hear(float sample) { return decimator_.push(sample) ? collect() : News{}; }

  /// The latest estimate; there is one about every 1.3 ms.
  [[nodiscard]] Pitch pitch() const { return pitch_; }

  /// The latest onset.
  [[nodiscard]] Onset onset() const { return onset_; }

  /// As `OnsetDetector::setSensitivity`.
  void setSensitivity(double sensitivity) { sensitivity_ = sensitivity; }

  /// Forgets all that it heard, and keeps the sensitivity.
  void reset();

 private:
  News collect();
  bool attacked();
  [[nodiscard]] Pitch estimate() const;

  Decimator decimator_;
  PitchRange range_;
  Difference difference_;
  History levels_;
  std::array<float, Difference::kHop> hop_{};
  size_t filled_ = 0;
  size_t age_ = 0;
  double sensitivity_ = kDefaultSensitivity;
  Pitch pitch_;
  Onset onset_;
};

}  // namespace backline::dsp
