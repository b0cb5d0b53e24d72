// What a display shows before it has the rig: waiting for the server, or asking for a pairing code.
#pragma once

#include "controller-app/screens/desk/desk.hpp"
#include "controller-app/touch/typing.hpp"

namespace backline::controller {

void waitingScreen(Desk& desk, Box room);
void pairingScreen(Desk& desk, Box room, Typed& code);

/// Backline's mark: four bars in the colours of the presets.
void drawMark(Canvas& canvas, Point centre, float size);

}  // namespace backline::controller
