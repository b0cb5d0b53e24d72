// What each button, switch and pedal does, in every preset that does not say otherwise.
#include "controller-app/screens/desk/learning.hpp"
#include "controller-app/screens/desk/readouts.hpp"
#include "controller-app/screens/desk/sheets.hpp"
#include "controller-app/screens/stage/stage.hpp"

namespace backline::controller {
namespace {

constexpr std::array kActionNames{"none", "slot 1",  "slot 2", "slot 3", "slot 4", "bank up", "bank down",
                                  "hold", "sustain", "tuner",  "mute",   "save",   "tap"};

bool isContinuous(const std::string& control) { return control == "knob" || control == "expression"; }

/// With no control, the job goes to the MIDI controller that moves next.
void offerJobs(Desk& desk, const std::string& control) {
  const bool midi = control.empty() || control.starts_with("cc");
  std::vector<Choice> choices;
  const auto offer = [&](pb::Binding binding, Row look) {
    binding.set_control(control);
    look.title = look.title.empty() ? jobTitle(desk.rig, binding) : look.title;
    choices.push_back({look, [&desk, binding] {
                         binding.control().empty() ? learnMidi(desk, binding, false)
                                                   : desk.rig.send(configuring([&](pb::Configure& configure) {
                                                       *configure.mutable_bind() = binding;
                                                     }));
                       }});
  };
  pb::Binding binding;
  if (!control.empty()) {
    offer(binding, {.title = midi ? "Forget it" : "Its default", .icon = icon::kReset});
  }
  for (const char* action : std::span(kActionNames).first(isContinuous(control) ? 1 : kActionNames.size())) {
    binding.set_action(action);
    offer(binding, {.icon = icon::kFootswitch});
  }
  for (const pb::EffectInfo& effect : desk.rig.catalogue().effects()) {
    const Row look{.icon = effectIcon(effect), .colour = effectColour(effect)};
    if (!isContinuous(control)) {
      binding.mutable_bypass()->set_effect(effect.id());
      offer(binding, look);
    }
    for (const pb::ParamInfo& param : effect.params()) {
      if ((midi || isContinuous(control)) && param.kind() == pb::ParamInfo::NUMBER) {
        binding.mutable_sweep()->mutable_target()->set_effect(effect.id());
        binding.mutable_sweep()->set_param(param.id());
        offer(binding, look);
      }
    }
  }
  desk.open(menuSheet(control.empty() ? "What should it do?" : controlTitle(control), std::move(choices)));
}

void mappingRow(Desk& desk, const Box& box, const pb::Binding& binding) {
  const std::string& control = binding.control();
  Row look{
      .title = controlTitle(control), .value = jobTitle(desk.rig, binding), .icon = icon::kFootswitch, .opens = true};
  if (control.starts_with("cc")) {
    look.icon = icon::kMidi;
  } else if (isContinuous(control) || control == "switch") {
    look.icon = control == "expression" ? icon::kTreadle : icon::kPedal;
  } else if (control.starts_with("long") || (control.starts_with("button") && control.size() == 7)) {
    look.colour = slotColour(static_cast<uint32_t>(control.back() - '0'));
  }
  for (const pb::Binding& own : desk.state().current().bindings()) {
    look.detail = own.control() == control ? "In this preset: " + jobTitle(desk.rig, own) : look.detail;
  }
  if (row(desk.ui, box, look)) {
    offerJobs(desk, control);
  }
}

}  // namespace

void mappingsPage(Desk& desk, Box room) {
  const EnabledIf allowed(desk.ui, desk.rig.may(pb::EDIT));
  panel(desk.canvas, room);
  room = room.inset(kGap);
  if (button(desk.ui, room.cutBottom(kButtonHeight, 8).cutRight(desk.narrow() ? room.w : 240),
             {.name = "Learn a MIDI control", .icon = icon::kMidi})) {
    offerJobs(desk, "");
  }
  const auto& bindings = desk.state().bindings().bindings();
  const int columns = room.w > 800 ? 2 : 1;
  const int rows = (bindings.size() + columns - 1) / columns;
  list(desk.ui, "All buttons", room, static_cast<size_t>(rows), [&](size_t line, Box box) {
    for (int column = 0; column < columns; ++column) {
      if (const int index = column * rows + static_cast<int>(line); index < bindings.size()) {
        mappingRow(desk, box.cell(column, columns, 1, 32), bindings[index]);
      }
    }
  });
}

}  // namespace backline::controller
