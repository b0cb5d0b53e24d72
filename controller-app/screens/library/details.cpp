#include "controller-app/screens/library/details.hpp"

#include "controller-app/screens/desk/files.hpp"
#include "controller-app/screens/desk/readouts.hpp"
#include "controller-app/screens/desk/sheets.hpp"

namespace backline::controller {
namespace {

using Members = std::vector<uint32_t>;
using RenameField = pb::Arrange::Rename* (pb::Arrange::*)();
using RefField = pb::Ref* (pb::Arrange::*)();
using PutField = pb::Arrange::Put* (pb::Arrange::*)();

/// Hands out the places of a row of equal buttons.
class ButtonRow {
 public:
  ButtonRow(Box& room, int count) : box_(room.cutBottom(kButtonHeight, 8)), count_(count) {}
  Box next() { return box_.cell(taken_++, count_, 1, 6); }

 private:
  Box box_;
  int count_;
  int taken_ = 0;
};

void useButton(Desk& desk, const Box& box, const char* name, bool in_use, const pb::Request& request) {
  const bool offered = !in_use && desk.rig.may(pb::PERFORM);
  if (button(desk.ui, box,
             {.name = name,
              .icon = icon::kPlay,
              .enabled = offered,
              .lit = offered ? std::optional(kAccent) : std::nullopt})) {
    desk.rig.send(request);
  }
}

void renameButton(Desk& desk, const Box& box, RenameField field, uint32_t id, const std::string& name) {
  if (button(desk.ui, box,
             {.name = "Rename", .icon = icon::kPen, .enabled = desk.rig.may(pb::EDIT), .errand = Errand::kKeyboard})) {
    desk.open(nameSheet("Rename " + name, name, [field, id](const std::string& typed) {
      return arranging([&](pb::Arrange& arrange) {
        (arrange.*field)()->mutable_target()->set_id(id);
        (arrange.*field)()->set_name(typed);
      });
    }));
  }
}

void deleteButton(Desk& desk, const Box& box, RefField field, uint32_t id, const std::string& name,
                  const char* consequence) {
  if (button(desk.ui, box, {.name = "Delete", .icon = icon::kBin, .enabled = desk.rig.may(pb::EDIT), .ink = kAlarm})) {
    desk.open(confirmSheet("Delete " + name + "?", consequence, "Delete", [&desk, field, id] {
      desk.rig.send(arranging([&](pb::Arrange& arrange) { (arrange.*field)()->set_id(id); }));
    }));
  }
}

void put(Desk& desk, PutField field, const std::string& name, const Members& members) {
  desk.rig.send(arranging([&](pb::Arrange& arrange) {
    (arrange.*field)()->set_name(name);
    for (const uint32_t member : members) {
      (arrange.*field)()->add_members()->set_id(member);
    }
  }));
}

/// Cuts the two arrows off a member's row. Returns true if one has moved it.
bool moveArrows(Desk& desk, Box& line, Members& members, size_t index) {
  bool moved = false;
  for (const bool up : {false, true}) {
    const size_t other = up ? index - 1 : index + 1;
    if (button(desk.ui, line.cutRight(kFinger, 4).middle(kFinger, kFinger),
               {.name = fmt::format("Move {} {}", index + 1, up ? "up" : "down"),
                .icon = up ? icon::kUp : icon::kDown,
                .captioned = false,
                .enabled = other < members.size()})) {
      std::swap(members[index], members[other]);
      moved = true;
    }
  }
  return moved;
}

/// "Time 350 ms  ·  Feedback 40%"
std::string settingsText(const pb::EffectInfo& effect, const pb::Block& block) {
  std::string text;
  for (const pb::ParamInfo& info : effect.params()) {
    for (const pb::Setting& setting : block.settings()) {
      if (setting.param() == info.id() && (setting.has_number() || !setting.text().empty())) {
        const std::string word = info.kind() == pb::ParamInfo::CHOICE ? choiceTitle(setting.text()) : setting.text();
        text += fmt::format("{}{} {}", text.empty() ? "" : "  ·  ", info.name(),
                            setting.has_number() ? rangeOf(info).text(setting.number()) : word);
      }
    }
  }
  return text;
}

void fillSlot(Desk& desk, uint32_t bank_id, size_t index) {
  const auto fill = [&desk, bank_id, index](uint32_t preset) {
    return [&desk, bank_id, index, preset] {
      const pb::Bank& bank = entryOf(desk.state().banks(), bank_id);  // as it is by then
      Members members(bank.presets().begin(), bank.presets().end());
      members.resize(kBankSlots);
      members[index] = preset;
      put(desk, &pb::Arrange::mutable_put_bank, bank.name(), members);
    };
  };
  std::vector<Choice> choices{{{.title = "Leave empty", .icon = icon::kCross}, fill(0)}};
  for (const uint32_t preset : sortedByName(desk.state().presets())) {
    choices.push_back({presetRow(desk, preset), fill(preset)});
  }
  desk.open(menuSheet(fmt::format("Slot {}", index + 1), std::move(choices)));
}

void addBank(Desk& desk, uint32_t setlist_id) {
  std::vector<Choice> choices;
  for (const uint32_t bank : sortedByName(desk.state().banks())) {
    choices.push_back(
        {{.title = entryOf(desk.state().banks(), bank).name(), .icon = icon::kPerform}, [&desk, setlist_id, bank] {
           const pb::Setlist& setlist = entryOf(desk.state().setlists(), setlist_id);
           Members members(setlist.banks().begin(), setlist.banks().end());
           members.push_back(bank);
           put(desk, &pb::Arrange::mutable_put_setlist, setlist.name(), members);
         }});
  }
  desk.open(menuSheet("Add a bank", std::move(choices)));
}

}  // namespace

void presetDetails(Desk& desk, Box room, uint32_t id) {
  const std::string& name = entryOf(desk.state().presets(), id).name();
  ButtonRow buttons(room, 5);
  useButton(desk, buttons.next(), "Play", id == desk.state().current().preset(),
            performing([&](pb::Perform& perform) { perform.mutable_preset()->set_id(id); }));
  renameButton(desk, buttons.next(), &pb::Arrange::mutable_rename_preset, id, name);
  if (button(desk.ui, buttons.next(),
             {.name = "Copy", .icon = icon::kCopy, .enabled = desk.rig.may(pb::EDIT), .errand = Errand::kKeyboard})) {
    desk.open(nameSheet("Copy " + name, name + " copy", [id](const std::string& typed) {
      return arranging([&](pb::Arrange& arrange) {
        arrange.mutable_create_preset()->set_name(typed);
        arrange.mutable_create_preset()->mutable_copy_of()->set_id(id);
      });
    }));
  }
  if (button(desk.ui, buttons.next(), {.name = "Export", .icon = icon::kExport})) {
    desk.rig.send(querying([&](pb::Query& query) { query.mutable_export_preset()->set_id(id); }),
                  [&desk, name](const pb::Reply& reply) { saveFile(desk, name, ".json", reply.document().json()); });
  }
  deleteButton(desk, buttons.next(), &pb::Arrange::mutable_delete_preset, id, name,
               "Its slots in banks become empty. This cannot be undone.");
  const pb::Patch& patch = desk.rig.patchOf(id);
  list(desk.ui, "Blocks", room, static_cast<size_t>(patch.blocks_size()), [&](size_t index, Box box) {
    const pb::Block& block = patch.blocks(static_cast<int>(index));
    const pb::EffectInfo& effect = desk.rig.effect(block.effect());
    rowFace(desk.canvas, box,
            {.title = effect.name(),
             .detail = settingsText(effect, block),
             .value = block.bypassed() ? "Off" : "",
             .icon = effectIcon(effect),
             .colour = block.bypassed() ? kFaint : effectColour(effect)});
  });
}

void bankDetails(Desk& desk, Box room, uint32_t id) {
  const pb::Bank& bank = entryOf(desk.state().banks(), id);
  ButtonRow buttons(room, 3);
  useButton(desk, buttons.next(), "Go to", id == desk.state().position().bank(),
            performing([&](pb::Perform& perform) { perform.mutable_bank()->set_id(id); }));
  renameButton(desk, buttons.next(), &pb::Arrange::mutable_rename_bank, id, bank.name());
  deleteButton(desk, buttons.next(), &pb::Arrange::mutable_delete_bank, id, bank.name(),
               "It leaves every setlist. Its presets stay in the library.");
  const EnabledIf allowed(desk.ui, desk.rig.may(pb::EDIT));
  Members members(bank.presets().begin(), bank.presets().end());
  list(desk.ui, "Slots", room, members.size(), [&](size_t index, Box box) {
    if (moveArrows(desk, box, members, index)) {
      put(desk, &pb::Arrange::mutable_put_bank, bank.name(), members);
    }
    if (row(desk.ui, box,
            {.title = fmt::format("Slot {}", index + 1),
             .value = members[index] == 0 ? "Empty" : entryOf(desk.state().presets(), members[index]).name(),
             .icon = icon::kPedal,
             .colour = kSlotColours.at(index % kBankSlots),
             .opens = true})) {
      fillSlot(desk, id, index);
    }
  });
}

void setlistDetails(Desk& desk, Box room, uint32_t id) {
  const pb::Setlist& setlist = entryOf(desk.state().setlists(), id);
  ButtonRow buttons(room, 4);
  useButton(desk, buttons.next(), "Use", id == desk.state().position().setlist(),
            performing([&](pb::Perform& perform) { perform.mutable_setlist()->set_id(id); }));
  const EnabledIf allowed(desk.ui, desk.rig.may(pb::EDIT));
  if (button(desk.ui, buttons.next(), {.name = "Add bank", .icon = icon::kPlus})) {
    addBank(desk, id);
  }
  renameButton(desk, buttons.next(), &pb::Arrange::mutable_rename_setlist, id, setlist.name());
  deleteButton(desk, buttons.next(), &pb::Arrange::mutable_delete_setlist, id, setlist.name(),
               "Its banks stay in the library.");
  if (setlist.banks().empty()) {
    emptyNote(desk.canvas, room, icon::kList, "Add a bank for each song, in the order of the show.");
  }
  list(desk.ui, "Songs", room, static_cast<size_t>(setlist.banks_size()), [&](size_t index, Box box) {
    Members members(setlist.banks().begin(), setlist.banks().end());
    const std::string& name = entryOf(desk.state().banks(), members[index]).name();
    const bool dropped =
        button(desk.ui, box.cutRight(kFinger, 4).middle(kFinger, kFinger),
               {.name = fmt::format("Remove {}", index + 1), .icon = icon::kCross, .captioned = false});
    const bool moved = moveArrows(desk, box, members, index);
    if (dropped) {
      members.erase(members.begin() + static_cast<ptrdiff_t>(index));
    }
    if (dropped || moved) {
      put(desk, &pb::Arrange::mutable_put_setlist, setlist.name(), members);
    }
    desk.canvas.text(box.cutLeft(32), std::to_string(index + 1), {16, kDim, Weight::kSemibold, Align::kRight});
    rowFace(desk.canvas, box, {.title = name});
    desk.ui.status(fmt::format("Song {}", index + 1), box, name);
  });
}

}  // namespace backline::controller
