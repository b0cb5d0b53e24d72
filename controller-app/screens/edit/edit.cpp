#include "controller-app/screens/edit/edit.hpp"

#include "controller-app/screens/desk/readouts.hpp"

namespace backline::controller {
namespace {

pb::Request saving(uint32_t preset, const std::string& name) {
  return arranging([&](pb::Arrange& arrange) {
    arrange.mutable_save()->set_preset(preset);
    arrange.mutable_save()->set_name(name);
  });
}

void saveAs(Desk& desk) {
  const pb::Current& current = desk.state().current();
  desk.open(nameSheet(
      "Save as a new preset", current.name() + " 2",
      [preset = current.preset()](const std::string& name) {
        return saving(preset, name.empty() ? " " : name);  // no name at all would overwrite this preset
      },
      [&desk](const pb::Reply& reply) { desk.tell("Saved " + reply.made().name() + "."); }));
}

void revert(Desk& desk) {
  desk.rig.send(editing(desk.state().current().preset(), [](pb::Edit& edit) { edit.mutable_revert(); }),
                [&desk](const pb::Reply&) { desk.tell("Back to the saved sound. Undo brings your edits back."); });
}

void choosePreset(Desk& desk) {
  std::vector<Choice> choices;
  for (const uint32_t id : sortedByName(desk.state().presets())) {
    choices.push_back({presetRow(desk, id), [&desk, id] {
                         desk.rig.send(performing([&](pb::Perform& perform) { perform.mutable_preset()->set_id(id); }));
                       }});
  }
  desk.open(menuSheet("Play a preset", std::move(choices)));
}

void presetTitle(Desk& desk, Box box) {
  const pb::Current& current = desk.state().current();
  if (desk.ui.touch({.name = "Preset", .box = box, .value = current.name(), .enabled = desk.rig.may(pb::PERFORM)})
          .tapped) {
    choosePreset(desk);
  }
  const uint32_t slot = desk.state().position().slot();
  const Point badge = box.cutLeft(40, 10).centre();
  desk.canvas.disc(badge, 19, slotColour(slot));
  desk.canvas.text(Box::around(badge, 38, 38), slot == 0 ? "–" : std::to_string(slot),
                   {21, kFloor, Weight::kDisplay, Align::kCentre});
  const Lettering lettering{26, kInk, Weight::kDisplay};
  const float mark = current.edited() ? 92 : 0;
  desk.canvas.text(box.cutLeft(std::min(desk.canvas.width(current.name(), lettering), box.w - mark - 28), 6),
                   current.name(), lettering);
  desk.canvas.icon(icon::kDown, box.cutLeft(18, 6).centre() + Point{0, 2}, 16, kDim);
  if (current.edited()) {
    const Box pill = box.cutLeft(mark - 4).middle(mark - 4, 26);
    desk.canvas.fill(pill, kAccent.faded(0.16F), 13);
    legend(desk.canvas, pill, "Unsaved", Align::kCentre, kAccent);
    desk.ui.status("Unsaved", pill, "Unsaved");
  }
}

void presetTools(Desk& desk, Box box) {
  Surface& ui = desk.ui;
  const EnabledIf allowed(ui, desk.rig.may(pb::EDIT));
  const pb::Current& current = desk.state().current();
  const float word = (box.w - 2 * kButtonHeight - 4 * 6) / 3;
  if (button(ui, box.cutLeft(kButtonHeight, 6), {.name = "Undo", .icon = icon::kUndo, .enabled = current.can_undo()})) {
    desk.rig.send(editing(current.preset(), [](pb::Edit& edit) { edit.mutable_undo(); }));
  }
  if (button(ui, box.cutLeft(kButtonHeight, 6), {.name = "Redo", .icon = icon::kRedo, .enabled = current.can_redo()})) {
    desk.rig.send(editing(current.preset(), [](pb::Edit& edit) { edit.mutable_redo(); }));
  }
  if (button(ui, box.cutLeft(word, 6), {.name = "Revert", .enabled = current.edited()})) {
    revert(desk);
  }
  if (button(ui, box.cutLeft(word, 6), {.name = "Save as", .errand = Errand::kKeyboard})) {
    saveAs(desk);
  }
  const bool due = current.edited() && desk.rig.may(pb::EDIT);
  if (button(ui, box, {.name = "Save", .enabled = due, .lit = due ? std::optional(kAccent) : std::nullopt})) {
    desk.rig.send(saving(current.preset(), ""),
                  [&desk](const pb::Reply& reply) { desk.tell("Saved " + reply.made().name() + "."); });
  }
}

void costLine(Desk& desk, Box box) {
  const pb::Loads& loads = desk.rig.meters().loads();
  const std::string text = loads.warning().empty()
                               ? fmt::format("{:.0f}% of the processor, {:.0f}% while switching presets",
                                             100 * loads.preset(), 100 * loads.change())
                               : sentence(loads.warning());
  const Colour colour = loads.warning().empty() ? loadColour(loads.change()) : kAlarm;
  desk.ui.status("Cost", box, text);
  box.cutLeft(6);
  const Box bar = box.cutLeft(desk.narrow() ? 36 : 90, 10).inset(0, box.h / 2 - 2);
  desk.canvas.fill(bar, kEdge);
  desk.canvas.fill({bar.x, bar.y, bar.w * std::min(loads.change(), 1.0F), bar.h}, colour.faded(0.4F));
  desk.canvas.fill({bar.x, bar.y, bar.w * std::min(loads.preset(), 1.0F), bar.h}, colour);
  desk.canvas.text(box, text, {12, loads.warning().empty() ? kDim : kAlarm});
}

}  // namespace

void EditScreen::draw(Desk& desk, Box room) {
  Box top = room.cutTop(kButtonHeight, 6);
  presetTools(desk, desk.narrow() ? room.cutTop(kButtonHeight, 2) : top.cutRight(desk.shallow() ? 330 : 372, kGap));
  if (!desk.shallow()) {
    presetTitle(desk, top);
    costLine(desk, room.cutBottom(16, 4).moved(0, 4));
    chain_.draw(desk, room.cutTop(desk.narrow() ? 144 : std::clamp(std::round(room.h * 0.3F), 150.0F, 216.0F), 4));
    panel_.draw(desk, room, chain_.chosen());
    return;
  }
  if (button(desk.ui, top.cutRight(80, 6), {.name = knobs_in_front_ ? "Chain" : "Knobs"})) {
    knobs_in_front_ = !knobs_in_front_;
  }
  presetTitle(desk, top);
  if (!knobs_in_front_) {
    costLine(desk, room.cutBottom(16));
  }
  knobs_in_front_ ? panel_.draw(desk, room, chain_.chosen()) : chain_.draw(desk, room.middle(room.w, 190));
}

}  // namespace backline::controller
