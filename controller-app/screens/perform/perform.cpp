#include "controller-app/screens/perform/perform.hpp"

#include "controller-app/screens/desk/readouts.hpp"
#include "controller-app/screens/desk/sheets.hpp"
#include "proto/state/navigation.hpp"

namespace backline::controller {
namespace {

constexpr double kUnlockSeconds = 0.8;  // longer than a brush with a sleeve
constexpr std::array kTileSizes{68.0F, 56.0F, 46.0F, 36.0F, 28.0F, 22.0F};
constexpr float kLeastSharedSize = 46;
constexpr float kTileLeading = 1.08F;

void chooseBank(Desk& desk) {
  const pb::State& state = desk.state();
  const auto go = [&desk](const pb::Request& request) { return [&desk, request] { desk.rig.send(request); }; };
  std::vector<uint32_t> banks = sortedByName(state.banks());
  std::ranges::sort(banks);
  if (const pb::Setlist& setlist = entryOf(state.setlists(), state.position().setlist()); setlist.id() != 0) {
    banks.assign(setlist.banks().begin(), setlist.banks().end());
  }
  std::vector<Choice> choices;
  for (uint32_t place = 1; place <= banks.size(); ++place) {
    choices.push_back({{.title = entryOf(state.banks(), banks[place - 1]).name(),
                        .value = std::to_string(place),
                        .icon = icon::kPerform,
                        .selected = place == state.position().place()},
                       go(performing([&](pb::Perform& perform) { perform.set_place(place); }))});
  }
  choices.push_back({{.title = "Setlists"}});
  std::vector<uint32_t> setlists = sortedByName(state.setlists());
  setlists.insert(setlists.begin(), 0);
  for (const uint32_t id : setlists) {
    choices.push_back({{.title = id == 0 ? "All banks" : entryOf(state.setlists(), id).name(),
                        .icon = icon::kList,
                        .selected = id == state.position().setlist()},
                       go(performing([&](pb::Perform& perform) { perform.mutable_setlist()->set_id(id); }))});
  }
  desk.open(menuSheet("Go to", std::move(choices)));
}

void lockButton(Desk& desk, const Box& box) {
  const bool enabled = desk.ui.enabled();
  desk.ui.enable(true);
  const Touch touch = pressable(desk.ui, box,
                                {.name = desk.locked ? "Unlock" : "Lock",
                                 .icon = desk.locked ? icon::kLocked : icon::kUnlocked,
                                 .captioned = false,
                                 .lit = desk.locked ? std::optional(kInk) : std::nullopt});
  desk.ui.enable(enabled);
  if (!desk.locked) {
    desk.locked = touch.tapped;
  } else if (touch.tapped) {
    desk.tell("Hold the lock to open it.");
  } else if (touch.held) {
    const auto share = static_cast<float>(touch.held_s / kUnlockSeconds);
    desk.canvas.arc(box.centre(), box.h / 2 - 5, 0, 360 * std::min(share, 1.0F), kFloor, 3);
    desk.locked = share < 1;
    desk.ui.wakeIn(0.03);
  }
}

void bankBar(Desk& desk, Box bar) {
  const float side = std::min(bar.h, desk.narrow() ? 52.0F : 88.0F);
  lockButton(desk, bar.cutRight(side, desk.narrow() ? 8 : kGap));
  pb::Position position = desk.state().position();
  for (const bool up : {false, true}) {
    const Box box = up ? bar.cutRight(side) : bar.cutLeft(side);
    if (button(desk.ui, box,
               {.name = up ? "Next bank" : "Previous bank",
                .icon = up ? icon::kRight : icon::kLeft,
                .captioned = false,
                .enabled = position.places() > 1})) {
      position.set_place(static_cast<uint32_t>(desk.rig.shown("place", position.place())));
      const uint32_t place = neighbouringPlace(position, up);
      desk.rig.set("place", place, performing([&](pb::Perform& perform) { perform.set_place(place); }));
    }
  }
  if (desk.ui.touch({.name = "Bank", .box = bar, .value = position.bank_name()}).tapped) {
    chooseBank(desk);
  }
  // A bank is chosen without changing the sound, and then no tile is lit.
  const std::string place =
      position.slot() == 0
          ? "Playing " + desk.state().current().name()
          : fmt::format("{}  ·  {} of {}", position.setlist() == 0 ? "All banks" : position.setlist_name(),
                        position.place(), position.places());
  const std::string& overload = desk.rig.meters().loads().warning();
  Box words = bar.inset(8, 2);
  desk.canvas.text(words.cutBottom(bar.h > 60 ? 22 : 18), overload.empty() ? place : sentence(overload),
                   {bar.h > 60 ? 16.0F : 13.0F, position.slot() == 0 || !overload.empty() ? kAccent : kDim,
                    Weight::kRegular, Align::kCentre});
  desk.canvas.text(words, position.places() == 0 ? "No banks" : position.bank_name(),
                   {bar.h > 60 ? 38.0F : 23.0F, kInk, Weight::kDisplay, Align::kCentre});
}

/// The largest size that shows all of `name`.
float fittingSize(const Canvas& canvas, const Box& box, const std::string& name) {
  for (const float size : kTileSizes) {
    const Lettering lettering{.size = size, .weight = Weight::kDisplay};
    const auto lines = canvas.wrap(name, lettering, box.w);
    if (static_cast<float>(lines.size()) * size * kTileLeading <= box.h &&
        std::ranges::all_of(lines, [&](std::string_view line) { return canvas.width(line, lettering) <= box.w; })) {
      return size;
    }
  }
  return kTileSizes.back();
}

/// The four names share a size, but one long name does not make the others hard to read.
void tileName(Desk& desk, const Box& box, const std::string& name, Colour ink) {
  Lettering lettering{fittingSize(desk.canvas, box, name), ink, Weight::kDisplay};
  for (const std::string& other : desk.state().position().slot_names()) {
    lettering.size = std::min(lettering.size, std::max(fittingSize(desk.canvas, box, other), kLeastSharedSize));
  }
  auto lines = desk.canvas.wrap(name, lettering, box.w);
  const float spacing = lettering.size * kTileLeading;
  if (static_cast<float>(lines.size()) * spacing > box.h) {
    lines = {name};
  }
  Box rest = box.middle(box.w, static_cast<float>(lines.size()) * spacing);
  for (const std::string_view line : lines) {
    desk.canvas.text(rest.cutTop(spacing), line, lettering);
  }
}

void tileFace(Desk& desk, const Box& box, uint32_t slot, const std::string& name, bool playing) {
  Canvas& canvas = desk.canvas;
  const Colour colour = name.empty() ? kFaint : slotColour(slot);
  if (playing) {
    canvas.gradient(box, colour.towards(kWhite, 0.16F), colour.towards(kBlack, 0.14F), kPanelCorner);
  } else {
    canvas.gradient(box, kPanel.towards(colour, 0.11F), kPanel.towards(colour, 0.025F), kPanelCorner);
    canvas.outline(box, colour.faded(0.4F), kPanelCorner, 1.5F);
  }
  const bool low = box.h < 170;
  Box inner = box.inset(low ? 14 : 24, low ? 10 : 22);
  Box top = low ? inner.cutLeft(36, 12).middle(36, 36) : inner.cutTop(44);
  const Point badge = top.cutLeft(top.h).centre();
  canvas.disc(badge, top.h / 2, playing ? kFloor : colour.faded(0.16F));
  canvas.text(Box::around(badge, 40, 40), std::to_string(slot),
              {low ? 20.0F : 25.0F, colour, Weight::kDisplay, Align::kCentre});
  if (name.empty()) {
    canvas.text(inner, "Empty", {22, kFaint, Weight::kDisplay});
    return;
  }
  const auto& presets = entryOf(desk.state().banks(), desk.state().position().bank()).presets();
  const uint32_t preset = static_cast<int>(slot) <= presets.size() ? presets[static_cast<int>(slot) - 1] : 0;
  if (entryOf(desk.state().presets(), preset).edited()) {
    legend(canvas, low ? box.inset(14, 8).cutTop(16) : top, "Unsaved", Align::kRight, playing ? kFloor : kDim);
  }
  if (box.h >= 100 && preset != 0) {
    chainIcons(desk, inner.cutBottom(low ? 26 : 40, 2), desk.rig.patchOf(preset),
               playing ? std::optional(kFloor) : std::nullopt);
  }
  tileName(desk, inner, name, playing ? kFloor : kInk);
}

void tile(Desk& desk, const Box& box, uint32_t slot) {
  const pb::Position& position = desk.state().position();
  const auto index = static_cast<int>(slot) - 1;
  const std::string name = index < position.slot_names_size() ? position.slot_names(index) : "";
  const bool playing = position.slot() == slot;
  const Touch touch = desk.ui.touch({.name = fmt::format("Slot {}: {}", slot, name.empty() ? "empty" : name),
                                     .box = box,
                                     .role = Role::kSwitch,
                                     .value = playing ? "on" : "off",
                                     .enabled = !name.empty()});
  if (touch.pressed) {  // as a footswitch does, not waiting for the finger to lift
    desk.rig.send(performing([&](pb::Perform& perform) { perform.set_slot(slot); }));
  }
  tileFace(desk, box, slot, name, playing);
  if (touch.held) {
    desk.canvas.outline(box, kWhite, kPanelCorner, 3);
  }
}

std::string sustainText(const pb::BlockStatus* status, bool present) {
  if (!status) {
    return present ? "Off" : "None";
  }
  if (status->activity() == pb::BlockStatus::HOLDING) {
    return status->note().empty() ? "Chord" : status->note();
  }
  return status->activity() == pb::BlockStatus::CAPTURING ? "Catching" : "Ready";
}

void sustainCard(Desk& desk, const Box& box) {
  const pb::BlockStatus* status = nullptr;
  bool present = false;
  for (const auto& [id, block] : desk.state().blocks()) {
    present = present || block.effect() == "sustain";
  }
  for (const pb::BlockStatus& one : desk.rig.meters().blocks()) {
    const pb::Block& block = entryOf(desk.state().blocks(), one.block());
    if (block.effect() == "sustain" && !block.bypassed() && (!status || one.activity() > status->activity())) {
      status = &one;
    }
  }
  const bool holding = status != nullptr && status->activity() == pb::BlockStatus::HOLDING;
  const Colour colour = familyColour("sustain");
  panel(desk.canvas, box);
  Box inner = box.inset(box.h > 80 ? 14 : 6);
  const bool held = desk.state().current().hold();
  desk.holding =
      pressable(desk.ui, inner.cutRight(box.w > 300 ? 104 : 72, 6),
                {.name = "Hold", .enabled = status != nullptr, .lit = held ? std::optional(colour) : std::nullopt})
          .held;
  if (inner.w > 190) {
    desk.canvas.icon(effectIcon("sustain", ""), inner.cutLeft(56, 8).centre(), 44, holding ? colour : kFaint);
  }
  inner.cutLeft(6);
  const uint32_t layers = holding ? status->layers() : 0;
  legend(desk.canvas, inner.cutTop(18), layers > 1 ? fmt::format("Sustain ×{}", layers) : "Sustain");
  const std::string text = sustainText(status, present);
  const Colour quiet = status ? kInk : kFaint;
  desk.canvas.text(inner, text, {box.h > 80 ? 38.0F : 22.0F, holding ? colour : quiet, Weight::kDisplay});
  desk.ui.status("Sustain", inner, text);
}

void tapButton(Desk& desk, const Box& box) {
  const std::string bpm = fmt::format("{:.0f}", desk.state().tempo().bpm());
  const Touch touch = desk.ui.touch({.name = "Tap tempo", .box = box, .value = bpm});
  if (touch.pressed) {
    desk.rig.send(performing([](pb::Perform& perform) { perform.mutable_tap(); }));
  }
  buttonFace(desk.canvas, box, kRaised, touch.held);
  Box inner = box.inset(4, box.h > 80 ? 14 : 6);
  legend(desk.canvas, inner.cutTop(18), desk.state().midi().clocked() ? "Clock" : "Tap", Align::kCentre);
  desk.canvas.text(inner, bpm, {box.h > 80 ? 38.0F : 22.0F, kInk, Weight::kDisplay, Align::kCentre});
}

void footer(Desk& desk, Box box) {
  Box meters = desk.narrow() ? box.cutBottom(box.h / 2 - 4, 8) : box.cutRight(std::round(box.w * 0.46F), kGap);
  tapButton(desk, box.cutRight(box.w > 400 ? 116 : 92, desk.narrow() ? 8 : kGap));
  sustainCard(desk, box);
  muteButton(desk, meters.cutRight(desk.narrow() ? 116 : 136, desk.narrow() ? 8 : kGap));
  panel(desk.canvas, meters);
  meterBridge(desk, meters.inset(16, 8));
}

}  // namespace

void performScreen(Desk& desk, Box room) {
  const EnabledIf allowed(desk.ui, desk.rig.may(pb::PERFORM));
  const bool small = desk.narrow() || desk.shallow();
  const float gap = small ? 8 : kGap;
  bankBar(desk, room.cutTop(small ? 52 : 76, gap));
  const float small_footer = desk.narrow() ? 128 : 58;
  footer(desk, room.cutBottom(small ? small_footer : 100, gap));
  const int columns = desk.narrow() ? 1 : 2;
  for (uint32_t slot = 1; slot <= kBankSlots; ++slot) {
    tile(desk, room.cell(static_cast<int>(slot) - 1, columns, 4 / columns, gap), slot);
  }
}

}  // namespace backline::controller
