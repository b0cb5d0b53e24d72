#include "server/rig/sweeps.hpp"

#include "base/error.hpp"
#include "server/patch/bindings.hpp"

namespace backline {

void Sweeps::move(const pb::Perform::Move& move) {
  const std::string control = checkedControl(move.control());
  if (!move.has_position()) {
    controls_.erase(control);  // its values stay, so that a lost link does not change the sound
  } else if (move.position() >= 0 && move.position() <= 1) {
    controls_[control] = {move.position(), true};
  } else {
    throw Error(Fault::kOutOfRange, "a control's position is from 0 to 1, not {}", move.position());
  }
}

void Sweeps::reassert() {
  values_.clear();
  for (auto& [name, control] : controls_) {
    control.moved = true;
  }
}

void Sweeps::applyTo(dsp::ChainSpec& chain, const pb::State& state) {
  for (auto& [name, control] : controls_) {
    if (const pb::Binding& binding = bindingOf(state, name);
        std::exchange(control.moved, false) && binding.has_sweep()) {
      take(binding.sweep(), control.position, chain);
    }
  }
  for (dsp::BlockSpec& block : chain) {
    for (size_t param = 0; param < block.values.size(); ++param) {
      if (const auto swept = values_.find({block.id, param}); swept != values_.end()) {
        block.values[param] = swept->second;
      }
    }
  }
}

void Sweeps::take(const pb::Binding::Sweep& sweep, double position, const dsp::ChainSpec& chain) {
  for (const dsp::BlockSpec& block : chain) {
    for (size_t param = 0; param < block.values.size(); ++param) {
      if (targets(sweep.target(), block.id, block.type->id) && block.type->params[param].id == sweep.param()) {
        values_[{block.id, param}] = sweptValue(sweep, block.type->params[param], position);
      }
    }
  }
}

}  // namespace backline
