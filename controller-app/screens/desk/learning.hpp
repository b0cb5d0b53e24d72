// MIDI learn: the next controller to move gets a job.
#pragma once

#include "controller-app/screens/desk/desk.hpp"

namespace backline::controller {

/// Starts learning, and shows a sheet until the rig has learned or the user gives up.
void learnMidi(Desk& desk, const pb::Binding& job, bool in_preset);

}  // namespace backline::controller
