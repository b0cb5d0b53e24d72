// The controls that hardware has, the jobs that they can be given, and what they do by default.
#pragma once

#include <optional>
#include <string_view>

#include "dsp/chain/chain_spec.hpp"
#include "proto/schema/state.pb.h"

namespace backline {

using BindingList = google::protobuf::RepeatedPtrField<pb::Binding>;

enum class Action {
  kNone,
  kSlot1,
  kSlot2,
  kSlot3,
  kSlot4,
  kBankUp,
  kBankDown,
  kHold,
  kSustain,
  kTuner,
  kMute,
  kSave,
  kTap
};

/// Throws an error that names the nearest action.
Action parseAction(std::string_view name);

/// "cc11"
std::string midiControl(int controller);

/// Returns the control's name as it is spelt here, or throws an error that names the nearest.
std::string checkedControl(std::string_view control);

/// The binding with its names and range checked and filled in. `chain` is null for a binding of the whole rig.
pb::Binding checkedBinding(const pb::Binding& binding, const dsp::ChainSpec* chain);

/// Replaces the binding of the same control or, for a binding with no job, removes it.
void putBinding(BindingList& bindings, const pb::Binding& binding);

/// The user's bindings, and the default for every hardware control that has none.
pb::Bindings withDefaults(const pb::Bindings& chosen);

/// What `control` does now: the current preset's binding, or else the rig's, or else one with no job.
const pb::Binding& bindingOf(const pb::State& state, std::string_view control);

/// Null for an action.
pb::Binding::Target* targetOf(pb::Binding& binding);

bool targets(const pb::Binding::Target& target, dsp::BlockId block, std::string_view effect);

/// The parameter's value with the control at `position`, from 0 to 1. It follows the parameter's taper.
double sweptValue(const pb::Binding::Sweep& sweep, const dsp::Param& param, double position);

}  // namespace backline
