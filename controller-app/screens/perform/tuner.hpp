// The Tuner screen: a needle to get near, and a strobe for the last cent.
#pragma once

#include "controller-app/screens/desk/desk.hpp"

namespace backline::controller {

class TunerScreen {
 public:
  void draw(Desk& desk, Box room);

 private:
  void follow(Desk& desk);
  void drawDial(Desk& desk, Box box, Colour colour) const;
  void drawNote(Desk& desk, const Box& box, float drop, Colour colour) const;
  void drawStrobe(Canvas& canvas, const Box& box, Colour colour) const;

  pb::TunerReading reading_;  // the last that was heard
  double heard_s_ = -1e9;
  double drawn_s_ = 0;
  float needle_cents_ = 0;
  float strobe_turns_ = 0;
  bool live_ = false;
};

}  // namespace backline::controller
