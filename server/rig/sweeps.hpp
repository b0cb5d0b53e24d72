// Values that a knob or an expression pedal lays over a preset. They are heard and shown, but are not edits.
#pragma once

#include <map>
#include <string>

#include "dsp/chain/chain_spec.hpp"
#include "proto/schema/control.pb.h"

namespace backline {

class Sweeps {
 public:
  /// Throws for an unknown control or a position outside 0 to 1.
  void move(const pb::Perform::Move& move);

  /// For a new or an earlier chain, or new bindings: every control that is present takes effect again.
  void reassert();

  /// A parameter that is set by hand stays so until its control next moves.
  void yield(dsp::BlockId block, size_t param) { values_.erase({block, param}); }

  /// `state` gives the bindings.
  void applyTo(dsp::ChainSpec& chain, const pb::State& state);

 private:
  struct Control {
    double position = 0;
    bool moved = false;
  };

  void take(const pb::Binding::Sweep& sweep, double position, const dsp::ChainSpec& chain);

  std::map<std::string, Control> controls_;
  std::map<std::pair<dsp::BlockId, size_t>, double> values_;
};

}  // namespace backline
