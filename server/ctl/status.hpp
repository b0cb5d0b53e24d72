// What the rig is doing now, for people or, with `json`, for programs.
#pragma once

#include "proto/schema/state.pb.h"

namespace backline {

void printStatus(const pb::State& state, const pb::Meters& meters, bool json);

/// One line.
std::string metersText(const pb::Meters& meters);

}  // namespace backline
