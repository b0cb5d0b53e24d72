// The rig's own controls, which no preset changes: levels, mute and the tuner.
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

}  // namespace backline
