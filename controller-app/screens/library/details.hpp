// One preset, bank or setlist of the library, and all that can be done with it.
#pragma once

#include "controller-app/screens/desk/desk.hpp"

namespace backline::controller {

void presetDetails(Desk& desk, Box room, uint32_t id);
void bankDetails(Desk& desk, Box room, uint32_t id);
void setlistDetails(Desk& desk, Box room, uint32_t id);

}  // namespace backline::controller
