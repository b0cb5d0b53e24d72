#include "controller-app/screens/desk/learning.hpp"

#include "controller-app/screens/desk/sheets.hpp"
#include "proto/state/changes.hpp"

namespace backline::controller {
namespace {

const auto& bindingsOf(const Desk& desk, bool in_preset) {
  return in_preset ? desk.state().current().bindings() : desk.state().bindings().bindings();
}

Sheet learningSheet(const Desk& opener, const pb::Binding& job, bool in_preset) {
  return [title = jobTitle(opener.rig, job), in_preset, before = bindingsOf(opener, in_preset)](Desk& desk) {
    for (const pb::Binding& binding : bindingsOf(desk, in_preset)) {
      if (std::none_of(before.begin(), before.end(),
                       [&](const pb::Binding& old) { return sameMessage(old, binding); })) {
        desk.tell(fmt::format("{} now does {}.", controlTitle(binding.control()), jobTitle(desk.rig, binding)));
        return false;
      }
    }
    if (!desk.state().midi().learning()) {
      return false;
    }
    const auto room = sheetCard(desk, "Learn " + title, 400, 150);
    if (room) {
      emptyNote(desk.canvas, *room, icon::kMidi, "Move the pedal, or press the switch, on your MIDI controller.");
    } else {
      desk.rig.send(configuring([](pb::Configure& configure) { configure.mutable_learn(); }));
    }
    return room.has_value();
  };
}

}  // namespace

void learnMidi(Desk& desk, const pb::Binding& job, bool in_preset) {
  desk.rig.send(configuring([&](pb::Configure& configure) {
                  *configure.mutable_learn()->mutable_binding() = job;
                  configure.mutable_learn()->mutable_binding()->clear_control();
                  configure.mutable_learn()->set_in_preset(in_preset);
                }),
                [&desk, sheet = learningSheet(desk, job, in_preset)](const pb::Reply&) { desk.open(sheet); });
}

}  // namespace backline::controller
