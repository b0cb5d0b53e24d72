// The live pitch tracker: frequency, confidence and onsets from one pass over the signal.
//
//   decimator -+-> band levels -+-------------------- rises ------------------> onset judge -> onsets
//              |                v restart                                          ^
//              +----------> periodicity -> period follower -> hum gate -> pitch ---+
#pragma once

#include <cstddef>

#include "dsp/analysis/detectors.hpp"
#include "dsp/analysis/instrument.hpp"
#include "dsp/analysis/onset/band_levels.hpp"
#include "dsp/analysis/onset/onset.hpp"
#include "dsp/analysis/onset/onset_judge.hpp"
#include "dsp/analysis/period/hum_gate.hpp"
#include "dsp/analysis/period/period_follower.hpp"
#include "dsp/analysis/period/periodicity.hpp"
#include "dsp/analysis/signal/decimator.hpp"
#include "dsp/analysis/signal/hop.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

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

  /// As `OnsetDetector::setSensitivity`. It has no bearing on the pitch.
  void setSensitivity(double sensitivity) { judge_.setSensitivity(sensitivity); }

  /// Forgets all that it heard, and keeps the sensitivity.
  void reset();

 private:
  News collect();
  [[nodiscard]] bool startsAfresh(const Rise& rise) const;
  [[nodiscard]] bool isYoungerThan(Seconds age) const;
  Pitch estimate(const Rise& rise);

  Decimator decimator_;
  BandLevels levels_;
  Periodicity periodicity_;
  PeriodFollower follower_;
  HumGate gate_;
  OnsetJudge judge_;

  Hop hop_{};
  size_t filled_ = 0;
  size_t age_ = 0;  // of the note, in samples at the decimator's rate
  Pitch pitch_;
  Onset onset_;
};

}  // namespace backline::dsp
