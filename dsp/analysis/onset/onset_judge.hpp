// Weighs rises in level and changes of pitch, so that each note gets one onset.
//
// A rise that is about as loud as the recent playing is an onset at once. A faint one may be only the pick touching the
// string, so it counts when a pitch or a lasting sound has followed it, and is dropped if the real pluck comes first.
#pragma once

#include <optional>

#include "dsp/analysis/detectors.hpp"
#include "dsp/analysis/onset/band_levels.hpp"
#include "dsp/analysis/onset/legato_detector.hpp"
#include "dsp/analysis/onset/onset.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

class OnsetJudge {
 public:
  /// An onset's age is counted in frames at `rate`.
  OnsetJudge(Seconds hop, SampleRate rate);

  /// Call once a hop.
  std::optional<Onset> advance(const Rise& rise, const Pitch& pitch);

  void setSensitivity(double sensitivity);
  void reset();

 private:
  struct Mark {
    float age_s = 1;
    float level_db = kSilentDb;
  };

  std::optional<Onset> judgeRise(const Rise& rise, float level_db);
  std::optional<Onset> judgeFaintRise(float level_db, bool pitched);
  std::optional<Onset> judgeSettled(const Settled& settled, float level_db);
  Onset report(OnsetKind kind, Mark start);

  float hop_s_;
  SampleRate rate_;
  LegatoDetector legato_;
  float strictness_ = 1;
  float allowance_db_ = 0;

  float heard_s_ = 0;
  float playing_db_ = kSilentDb;  // how loud the recent playing was
  Mark last_onset_;
  bool awaits_pitch_ = false;  // the next settled pitch belongs to the last onset
  std::optional<Mark> faint_rise_;
};

}  // namespace backline::dsp
