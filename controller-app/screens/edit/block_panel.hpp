// The chosen block's knobs, and the tools for the one that was touched last.
#pragma once

#include "controller-app/screens/edit/parameter.hpp"

namespace backline::controller {

class BlockPanel {
 public:
  void draw(Desk& desk, const Box& box, uint32_t block);

 private:
  void heading(Desk& desk, Box box, const pb::EffectInfo& effect, int pages);
  void control(Desk& desk, const Box& box, const Parameter& parameter, int index, Colour colour);
  void tools(Desk& desk, Box box, const Parameter& parameter);

  uint32_t block_ = 0;
  int page_ = 0;
  int focus_ = 0;
  bool fine_ = false;
};

}  // namespace backline::controller
