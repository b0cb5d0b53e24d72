// What a display shows before it has the rig: waiting for the server, or asking for a pairing code.
#pragma once

#include "controller-app/screens/desk/desk.hpp"
#include "controller-app/touch/typing.hpp"

namespace backline::controller {

/// What the pairing screen keeps between frames.
struct Pairing {
  Typed code;
  bool choosing_rig = false;
};

void waitingScreen(Desk& desk, Box room);
void pairingScreen(Desk& desk, Box room, Pairing& pairing);

/// Backline's mark: four bars in the colours of the presets.
void drawMark(Canvas& canvas, Point centre, float size);

}  // namespace backline::controller
