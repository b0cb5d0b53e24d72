// The Stage screen: the audio interface, the devices around the rig, and what their buttons do.
#pragma once

#include "controller-app/screens/desk/desk.hpp"

namespace backline::controller {

class StageScreen {
 public:
  void draw(Desk& desk, Box room);

 private:
  int page_ = 0;
};

void audioPage(Desk& desk, Box room);
void devicesPage(Desk& desk, Box room);
void midiPage(Desk& desk, Box room);
void mappingsPage(Desk& desk, Box room);

}  // namespace backline::controller
