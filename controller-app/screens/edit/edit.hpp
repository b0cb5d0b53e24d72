// The Edit screen: the current preset's chain and knobs, with saving and undo.
#pragma once

#include "controller-app/screens/edit/block_panel.hpp"
#include "controller-app/screens/edit/chain_row.hpp"

namespace backline::controller {

class EditScreen {
 public:
  void draw(Desk& desk, Box room);

 private:
  ChainRow chain_;
  BlockPanel panel_;
  bool knobs_in_front_ = false;  // a phone on its side has room for only one of the two
};

}  // namespace backline::controller
