// Note-value sync. An effect declares `syncChoice()` and marks one time or rate; the host does the rest.
#pragma once

#include <array>

#include "dsp/effect/param.hpp"

namespace backline::dsp {

constexpr double kSlowestTempo = 30;
constexpr double kFastestTempo = 300;
constexpr double kUsualTempo = 120;

constexpr std::string_view kSyncId = "sync";

/// "d" is dotted and "t" is a triplet.
inline constexpr auto kNoteValues = std::to_array<std::string_view>(
    {"off", "1/1", "1/2", "1/4d", "1/4", "1/4t", "1/8d", "1/8", "1/8t", "1/16", "1/16t"});
inline constexpr std::array<double, kNoteValues.size()> kNoteValueBeats{0,    4,   2,       1.5,  1,      2.0 / 3,
                                                                        0.75, 0.5, 1.0 / 3, 0.25, 1.0 / 6};

constexpr Param syncChoice() {
  return choice(kSyncId, "Sync", kNoteValues, "Follows the tempo at this note value; d is dotted, t a triplet.");
}

/// For a parameter in "ms" or "Hz".
constexpr Param followingTempo(Param param) {
  param.follows_tempo = true;
  return param;
}

/// The parameter's value for `beats` at `bpm`, halved or doubled until it is in range, so that it stays on the beat.
constexpr double syncedValue(const Param& param, double beats, double bpm) {
  const double seconds = beats * 60 / bpm;
  double value = param.unit == "Hz" ? 1 / seconds : 1000 * seconds;
  while (value > param.max) {
    value /= 2;
  }
  while (value < param.min) {
    value *= 2;
  }
  return value;
}

}  // namespace backline::dsp
