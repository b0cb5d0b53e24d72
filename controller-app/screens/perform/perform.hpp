// The Perform screen: the bank's four presets, large enough to read from across a stage.
#pragma once

#include "controller-app/screens/desk/desk.hpp"

namespace backline::controller {

void performScreen(Desk& desk, Box room);

}  // namespace backline::controller
