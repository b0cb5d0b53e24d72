// What a bound control does to the rig when it goes down, and whether its LED is lit. Nothing here changes anything.
#pragma once

#include <optional>
#include <vector>

#include "proto/schema/control.pb.h"

namespace backline {

using Requests = std::vector<pb::Request>;

struct Job {
  Requests down;
  Requests up;    ///< Not empty for a job that lasts while the control is down.
  Requests undo;  ///< Takes `down` back, if the press turns out to begin a longer gesture.
};

Job jobOf(const pb::State& state, const std::string& control);

/// Whether what the control turns on is on: its preset, its block, the hold, the tuner, the mute.
bool isLit(const pb::State& state, const std::string& control);

/// With no position: the control has gone.
pb::Request moveRequest(const std::string& control, std::optional<double> position);

pb::Request saveRequest();

}  // namespace backline
