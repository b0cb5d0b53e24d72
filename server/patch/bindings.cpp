#include "server/patch/bindings.hpp"

#include <array>

#include "base/names.hpp"
#include "base/text.hpp"
#include "dsp/effect/values.hpp"
#include "dsp/effects/catalogue.hpp"
#include "proto/state/protocol.hpp"

namespace backline {
namespace {

constexpr size_t kLargestBinding = 256;

// In the order of `Action`.
constexpr auto kActions =
    std::to_array<std::string_view>({"none", "slot 1", "slot 2", "slot 3", "slot 4", "bank up", "bank down", "hold",
                                     "sustain", "tuner", "mute", "save", "tap"});

struct Control {
  std::string_view name;
  Action initial = Action::kNone;
  bool continuous = false;
};

// A long press begins as a press, which has already chosen that button's preset; so each one holds the sustain.
constexpr auto kControls = std::to_array<Control>({
    {"button1", Action::kSlot1},
    {"button2", Action::kSlot2},
    {"button3", Action::kSlot3},
    {"button4", Action::kSlot4},
    {"long1", Action::kHold},
    {"long2", Action::kHold},
    {"long3", Action::kHold},
    {"long4", Action::kHold},
    {"buttons1+2", Action::kBankDown},
    {"buttons1+3"},
    {"buttons1+4"},
    {"buttons2+3", Action::kTuner},
    {"buttons2+4"},
    {"buttons3+4", Action::kBankUp},
    {"switch", Action::kSustain},
    {.name = "knob", .continuous = true},
    {.name = "expression", .continuous = true},
});

constexpr std::string_view kMidiPrefix = "cc";

const Control* findHardwareControl(std::string_view name) {
  const auto* const control =
      std::find_if(kControls.begin(), kControls.end(), [&](const Control& one) { return sameName(one.name, name); });
  return control == kControls.end() ? nullptr : control;
}

const dsp::EffectType& checkTarget(pb::Binding::Target& target, const dsp::ChainSpec* chain) {
  if (target.has_effect()) {
    const dsp::EffectType& type = dsp::findEffect(target.effect());
    target.set_effect(std::string(type.id));
    return type;
  }
  if (!chain) {
    throw Error(Fault::kMalformed, "a binding for the whole rig names an effect, such as \"delay\", and not a block");
  }
  const auto block =
      std::find_if(chain->begin(), chain->end(), [&](const auto& one) { return one.id == target.block(); });
  if (block == chain->end()) {
    throw Error(Fault::kOutOfRange, "a control is bound to a block that is not in the chain");
  }
  return *block->type;
}

void checkSweep(pb::Binding::Sweep& sweep, const dsp::ChainSpec* chain) {
  const dsp::EffectType& type = checkTarget(*sweep.mutable_target(), chain);
  const size_t index = dsp::findParam(type, sweep.param());
  const dsp::Param& param = type.params[index];
  if (param.on_change == dsp::OnChange::kHoldSwitch) {
    throw Error(Fault::kConflict, "{} follows the hold switch; give a button or switch the action \"hold\"", param.id);
  }
  if (param.kind == dsp::ParamKind::kFile) {
    throw Error(Fault::kConflict, "{} is a file, which a control cannot sweep; use two presets", param.id);
  }
  sweep.set_param(std::string(param.id));
  sweep.set_from(sweep.has_from() ? dsp::checkedValue(type, index, sweep.from()) : param.min);
  sweep.set_to(sweep.has_to() ? dsp::checkedValue(type, index, sweep.to()) : param.max);
}

pb::Binding defaultBinding(const Control& control) {
  pb::Binding binding;
  binding.set_control(std::string(control.name));
  if (control.name == "knob") {
    binding.mutable_sweep()->mutable_target()->set_effect("sustain");
    binding.mutable_sweep()->set_param("sensitivity");
    return checkedBinding(binding, nullptr);
  }
  binding.set_action(std::string(kActions[static_cast<size_t>(control.initial)]));
  return binding;
}

template <typename List>
auto findBinding(List& bindings, std::string_view control) {
  return std::find_if(bindings.begin(), bindings.end(),
                      [&](const pb::Binding& one) { return one.control() == control; });
}

}  // namespace

Action parseAction(std::string_view name) { return static_cast<Action>(findName("action", name, kActions)); }

std::string midiControl(int controller) { return fmt::format("{}{}", kMidiPrefix, controller); }

std::string checkedControl(std::string_view control) {
  if (const Control* known = findHardwareControl(control)) {
    return std::string(known->name);
  }
  if (folded(control).starts_with(kMidiPrefix)) {
    return midiControl(parseInteger(control.substr(kMidiPrefix.size()), "a MIDI controller's number", 0, 127));
  }
  std::vector<std::string_view> known{"cc1"};
  std::transform(kControls.begin(), kControls.end(), std::back_inserter(known), std::mem_fn(&Control::name));
  throw unknownName("control", control, known);
}

pb::Binding checkedBinding(const pb::Binding& binding, const dsp::ChainSpec* chain) {
  pb::Binding checked = binding;
  checked.set_control(checkedControl(binding.control()));
  if (binding.has_sweep()) {
    checkSweep(*checked.mutable_sweep(), chain);
  } else if (binding.has_bypass()) {
    checkTarget(*checked.mutable_bypass(), chain);
  } else if (binding.has_action()) {
    checked.set_action(std::string(kActions[static_cast<size_t>(parseAction(binding.action()))]));
  }
  const Control* control = findHardwareControl(checked.control());
  if (control && control->continuous &&
      (checked.has_bypass() || (checked.has_action() && checked.action() != "none"))) {
    throw Error(Fault::kConflict, "{} cannot be pressed; bind it to a parameter", control->name);
  }
  if (checked.ByteSizeLong() > kLargestBinding) {  // only fields that this server does not know can make it so large
    throw unknownRequest();
  }
  return checked;
}

void putBinding(BindingList& bindings, const pb::Binding& binding) {
  const auto old = findBinding(bindings, binding.control());
  if (binding.job_case() != pb::Binding::JOB_NOT_SET) {
    (old == bindings.end() ? *bindings.Add() : *old) = binding;
  } else if (old != bindings.end()) {
    bindings.erase(old);
  }
}

pb::Bindings withDefaults(const pb::Bindings& chosen) {
  pb::Bindings all;
  for (const Control& control : kControls) {
    *all.add_bindings() = defaultBinding(control);
  }
  for (const pb::Binding& binding : chosen.bindings()) {
    putBinding(*all.mutable_bindings(), binding);
  }
  return all;
}

const pb::Binding& bindingOf(const pb::State& state, std::string_view control) {
  for (const BindingList* bindings : {&state.current().bindings(), &state.bindings().bindings()}) {
    if (const auto binding = findBinding(*bindings, control); binding != bindings->end()) {
      return *binding;
    }
  }
  return pb::Binding::default_instance();
}

pb::Binding::Target* targetOf(pb::Binding& binding) {
  if (binding.has_sweep()) {
    return binding.mutable_sweep()->mutable_target();
  }
  return binding.has_bypass() ? binding.mutable_bypass() : nullptr;
}

bool targets(const pb::Binding::Target& target, dsp::BlockId block, std::string_view effect) {
  return target.has_effect() ? target.effect() == effect : target.block() == block;
}

double sweptValue(const pb::Binding::Sweep& sweep, const dsp::Param& param, double position) {
  const double value = param.taper == dsp::Taper::kLog ? sweep.from() * std::pow(sweep.to() / sweep.from(), position)
                                                       : std::lerp(sweep.from(), sweep.to(), position);
  // Four decimals are finer than any pedal, and keep a saved preset readable.
  const double steps = param.kind == dsp::ParamKind::kNumber && !param.whole ? 1e4 : 1;
  return std::clamp(std::round(value * steps) / steps, param.min, param.max);
}

}  // namespace backline
