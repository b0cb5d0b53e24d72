// The rig's own controls, which no preset changes: levels, mute, the tuner and the tempo.
#pragma once

#include "proto/schema/state.pb.h"

namespace backline {

constexpr double kLeastInputDb = -24;
constexpr double kMostInputDb = 24;
constexpr double kLeastOutputDb = -60;
constexpr double kMostOutputDb = 12;

/// `old` with the fields that `update` has, and defaults for any that neither has. Throws for a value out of range.
pb::Levels updated(const pb::Levels& old, const pb::Levels& update);
pb::Tuner updated(const pb::Tuner& old, const pb::Tuner& update);

/// By the mute or by the tuner.
inline bool isSilenced(const pb::State& state) {
  return state.levels().mute() || (state.tuner().on() && state.tuner().mutes());
}

/// Throws if it is out of range.
double checkedTempo(double bpm);

}  // namespace backline
