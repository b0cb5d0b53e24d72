#include "controller-app/screens/library/library.hpp"

#include "base/names.hpp"
#include "base/text.hpp"
#include "controller-app/screens/desk/files.hpp"
#include "controller-app/screens/desk/readouts.hpp"
#include "controller-app/screens/desk/sheets.hpp"
#include "controller-app/screens/library/assets.hpp"
#include "controller-app/screens/library/details.hpp"

namespace backline::controller {
namespace {

constexpr std::array kShelfNames{"Presets", "Banks", "Setlists", "Files"};
constexpr std::array kShelfNouns{"preset", "bank", "setlist"};

/// The contents of the bank or setlist with this name. Putting one replaces them, so a new one must not lose them.
void keepMembers(pb::Arrange::Put& put, const auto& groups, const auto& members_of) {
  for (const auto& [id, group] : groups) {
    if (sameName(group.name(), trimmed(put.name()))) {
      for (const uint32_t member : members_of(group)) {
        put.add_members()->set_id(member);
      }
    }
  }
}

}  // namespace

const std::string& LibraryScreen::nameOf(const Desk& desk, uint32_t id) const {
  const pb::State& state = desk.state();
  if (shelf_ == kPresets) {
    return entryOf(state.presets(), id).name();
  }
  return shelf_ == kBanks ? entryOf(state.banks(), id).name() : entryOf(state.setlists(), id).name();
}

Row LibraryScreen::rowOf(const Desk& desk, uint32_t id) const {
  const pb::State& state = desk.state();
  if (shelf_ == kPresets) {
    return presetRow(desk, id);
  }
  const bool in_use = id == (shelf_ == kBanks ? state.position().bank() : state.position().setlist());
  Row look{.title = nameOf(desk, id),
           .icon = shelf_ == kBanks ? icon::kPerform : icon::kList,
           .colour = in_use ? kAccent : kDim};
  if (shelf_ == kSetlists) {
    look.detail = counted(static_cast<size_t>(entryOf(state.setlists(), id).banks_size()), "bank");
    return look;
  }
  for (const uint32_t preset : entryOf(state.banks(), id).presets()) {
    look.detail += preset == 0 ? "" : (look.detail.empty() ? "" : ", ") + entryOf(state.presets(), preset).name();
  }
  return look;
}

void LibraryScreen::refresh(Desk& desk) {
  if (const std::tuple wanted{shelf_, search_.text, desk.rig.libraryEdition()}; wanted != found_for_) {
    found_for_ = wanted;
    const pb::State& state = desk.state();
    if (shelf_ == kFiles) {
      found_assets_ = assetsByName(state, search_.text);
    } else if (shelf_ == kPresets) {
      found_ = sortedByName(state.presets(), search_.text);
    } else {
      found_ =
          shelf_ == kBanks ? sortedByName(state.banks(), search_.text) : sortedByName(state.setlists(), search_.text);
    }
  }
  chosen_ = nameOf(desk, chosen_).empty() ? 0 : chosen_;
}

void LibraryScreen::create(Desk& desk) {
  const auto request = [&desk, shelf = shelf_](const std::string& name) {
    return arranging([&](pb::Arrange& arrange) {
      if (shelf == kPresets) {
        arrange.mutable_create_preset()->set_name(name);
        arrange.mutable_create_preset()->set_chain_text("");
      } else if (shelf == kBanks) {
        arrange.mutable_put_bank()->set_name(name);
        keepMembers(*arrange.mutable_put_bank(), desk.state().banks(),
                    [](const pb::Bank& bank) { return bank.presets(); });
      } else {
        arrange.mutable_put_setlist()->set_name(name);
        keepMembers(*arrange.mutable_put_setlist(), desk.state().setlists(),
                    [](const pb::Setlist& one) { return one.banks(); });
      }
    });
  };
  desk.open(nameSheet(fmt::format("New {}", kShelfNouns.at(shelf_)), "", request,
                      [this](const pb::Reply& reply) { chosen_ = reply.made().id(); }));
}

void LibraryScreen::toolbar(Desk& desk, Box box) {
  const float width = box.w > 520 ? 112 : 56;
  const bool may_edit = desk.rig.may(pb::EDIT);
  if (shelf_ == kFiles) {
    if (button(desk.ui, box.cutRight(112, 6),
               {.name = "Upload", .icon = icon::kImport, .enabled = may_edit, .errand = Errand::kPickFile})) {
      uploadAsset(desk);
    }
  } else if (button(desk.ui, box.cutRight(width, 6),
                    {.name = "New", .icon = icon::kPlus, .enabled = may_edit, .errand = Errand::kKeyboard})) {
    create(desk);
  }
  if (shelf_ == kPresets &&
      button(desk.ui, box.cutRight(width, 6),
             {.name = "Import", .icon = icon::kImport, .enabled = may_edit, .errand = Errand::kPickFile})) {
    pickFile(desk, [this, &desk](const std::string&, const std::string& bytes) {
      desk.rig.send(
          arranging([&](pb::Arrange& arrange) { arrange.mutable_import_preset()->set_json(decodeText(bytes)); }),
          [this, &desk](const pb::Reply& reply) {
            chosen_ = reply.made().id();
            desk.tell("Imported " + reply.made().name() + ".");
          });
    });
  }
  if (field(desk.ui, box, "Search", search_, icon::kSearch)) {
    desk.ui.focus.clear();
  }
}

void LibraryScreen::details(Desk& desk, const Box& box, bool alone) {
  panel(desk.canvas, box);
  if (chosen_ == 0) {
    emptyNote(desk.canvas, box, icon::kLibrary, fmt::format("Choose a {} from the list.", kShelfNouns.at(shelf_)));
    return;
  }
  const uint32_t id = chosen_;
  Box room = box.inset(kGap);
  Box top = room.cutTop(kButtonHeight, 6);
  if (alone && button(desk.ui, top.cutLeft(kButtonHeight), {.name = "Back", .icon = icon::kLeft, .captioned = false})) {
    chosen_ = 0;
  }
  desk.canvas.text(top.inset(12, 0), nameOf(desk, id), {26, kInk, Weight::kDisplay});
  desk.ui.status("Chosen", top, nameOf(desk, id));
  constexpr std::array kDetails{presetDetails, bankDetails, setlistDetails};
  kDetails.at(shelf_)(desk, room, id);
}

void LibraryScreen::shelfList(Desk& desk, const Box& box) {
  panel(desk.canvas, box);
  if (found_.empty()) {
    emptyNote(desk.canvas, box, icon::kSearch,
              search_.text.empty() ? "Nothing here yet. New makes one." : "No name contains that.");
  }
  list(desk.ui, fmt::format("All {}s", kShelfNouns.at(shelf_)), box.inset(8), found_.size(),
       [&](size_t index, Box line) {
         Row look = rowOf(desk, found_[index]);
         look.selected = found_[index] == chosen_;
         if (row(desk.ui, line, look)) {
           chosen_ = found_[index];
           desk.ui.focus.clear();
         }
       });
}

void LibraryScreen::draw(Desk& desk, Box room) {
  refresh(desk);
  if (desk.narrow() && chosen_ != 0) {
    details(desk, room, true);
    return;
  }
  Box top = room.cutTop(kButtonHeight, desk.narrow() ? 8 : kGap);
  const float list_width = std::round(room.w * 0.42F);
  const auto shelf =
      static_cast<Shelf>(segments(desk.ui, desk.narrow() ? top : top.cutLeft(list_width, kGap), kShelfNames, shelf_));
  toolbar(desk, desk.narrow() ? room.cutTop(kButtonHeight, 8) : top);
  if (!desk.narrow() && shelf_ != kFiles) {
    details(desk, room.cutRight(room.w - list_width - kGap, kGap), false);
  }
  shelf_ == kFiles ? assetList(desk, room, found_assets_) : shelfList(desk, room);
  if (shelf != shelf_) {
    shelf_ = shelf;
    search_ = {};
    chosen_ = 0;
  }
}

}  // namespace backline::controller
