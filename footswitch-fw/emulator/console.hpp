// Runs an emulated board in real time, between a line and the terminal: commands on stdin, LEDs on stdout.
#pragma once

#include "footswitch-fw/emulator/chip.hpp"
#include "footswitch-fw/emulator/line.hpp"

namespace backline::emulator {

/// Returns at `quit`, at the end of a script or at a signal to stop; with no commands at all it runs on, showing the
/// LEDs. A command that fails is reported and the rest go on; the result says whether none failed.
bool runConsole(Chip& chip, frames::Model model, Line& line);

}  // namespace backline::emulator
