// The chain as a row of pedals on a cable: choose one, stomp on it, drag it elsewhere, add another.
#pragma once

#include "controller-app/screens/desk/desk.hpp"

namespace backline::controller {

class ChainRow {
 public:
  void draw(Desk& desk, const Box& box);

  /// The block whose knobs are shown; 0 if the chain is empty.
  [[nodiscard]] uint32_t chosen() const { return chosen_; }

 private:
  struct Lift {
    uint32_t block = 0;
    float left = 0;  // of the pedal, on the screen
    int index = 0;   // where it would land
  };

  void keepChoiceValid(const pb::State& state);
  [[nodiscard]] std::vector<uint32_t> order(const Desk& desk) const;
  std::optional<Lift> pedal(Desk& desk, const Box& box, uint32_t id, bool scrolls);
  void carry(Desk& desk, Lift lift, const Box& view, const Box& first);
  void offerEffects(Desk& desk);

  uint32_t chosen_ = 0;
  uint32_t revealed_ = 0;
  int chosen_index_ = 0;
  Lift lift_;
};

/// Whether the block is in the signal, counting a change that is still on its way.
bool engaged(const Desk& desk, uint32_t block);
void setEngaged(Desk& desk, uint32_t block, bool on);

}  // namespace backline::controller
