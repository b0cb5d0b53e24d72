#include "controller-app/screens/shell.hpp"

#include <utility>

#include "controller-app/screens/desk/readouts.hpp"
#include "controller-app/screens/perform/perform.hpp"

namespace backline::controller {
namespace {

constexpr double kNoticeSeconds = 2.5;
constexpr double kWarningSeconds = 7;

constexpr auto kTabs = std::to_array<std::pair<const char*, Icon>>({
    {"Perform", icon::kPerform},
    {"Edit", icon::kEdit},
    {"Library", icon::kLibrary},
    {"Tuner", icon::kTuner},
    {"Notes", icon::kNotes},
    {"Stage", icon::kStage},
});

/// What is wrong for as long as it is wrong, worst first.
std::string trouble(const Desk& desk) {
  const pb::State& state = desk.state();
  if (state.audio().condition() != pb::Audio::RUNNING) {
    return "No sound. " + sentence(state.audio().problem());
  }
  return state.storage().problem().empty() ? "" : "Not saving. " + sentence(state.storage().problem());
}

void warningStrip(Desk& desk, Box& room, const char* name, const std::string& text, Colour colour) {
  const Lettering lettering{16, kFloor, Weight::kSemibold};
  const float height = std::min(desk.canvas.height(text, lettering, room.w - 72), 66.0F);
  Box strip = room.cutTop(height + 20);
  desk.canvas.fill(strip, colour);
  desk.ui.status(name, strip, text);
  desk.canvas.icon(icon::kWarning, strip.cutLeft(56).centre(), 24, kFloor);
  desk.canvas.paragraph({strip.x, strip.y + 10, strip.w - 16, height}, text, lettering);
}

void drawTab(Desk& desk, const Box& box, const char* name, Icon drawing, bool on) {
  Canvas& canvas = desk.canvas;
  const Colour resting = desk.locked ? kEdge : kDim;
  if (on) {
    canvas.fill(box.middle(std::min(box.w - 8, 72.0F), std::min(box.h - 8, 64.0F)), kRaised, kCorner);
  }
  canvas.icon(drawing, box.centre() - Point{0, 9}, 25, on ? kAccent : resting);
  canvas.text(box.moved(0, 16), name, {12, on ? kInk : resting, Weight::kSemibold, Align::kCentre});
}

void drawNotice(Desk& desk, const Box& room) {
  Notice& notice = desk.notice;
  if (notice.until_s == 0) {
    notice.until_s = desk.ui.now() + (notice.alarming ? kWarningSeconds : kNoticeSeconds);
  }
  if (notice.text.empty() || desk.ui.now() >= notice.until_s) {
    return;
  }
  desk.ui.wakeIn(notice.until_s - desk.ui.now());
  const Lettering lettering{.size = 16, .weight = Weight::kSemibold};
  const float width = std::min({desk.canvas.width(notice.text, lettering) + 1, room.w - 96, 560.0F});
  const float height = desk.canvas.height(notice.text, lettering, width);
  // While a name is typed, a keyboard hides the bottom of the screen.
  const float y = desk.ui.focus.empty() ? room.bottom() - 150 - height / 2 : room.y + 18 + height / 2;
  Box box = Box::around({room.centre().x, y}, width + 68, height + 24);
  const Colour colour = notice.alarming ? kAlarm : kGood;
  desk.canvas.fill(box, kRaised.towards(colour, 0.14F), kCorner);
  desk.canvas.outline(box, colour, kCorner, 1.5F);
  desk.ui.status("Notice", box, notice.text);
  desk.canvas.icon(notice.alarming ? icon::kWarning : icon::kTick, box.cutLeft(50).centre(), 22, colour);
  desk.canvas.paragraph({box.x, box.y + 12, width, height}, notice.text, lettering);
}

}  // namespace

void Shell::tabs(Desk& desk, Box bar, bool upright) {
  Canvas& canvas = desk.canvas;
  canvas.fill(bar, kPanel);
  const auto count = static_cast<int>(kTabs.size());
  const bool roomy = !desk.narrow() && !desk.shallow();
  if (roomy) {  // the sound can be cut from any screen
    const Box corner = upright ? bar.cutBottom(76) : bar.cutRight(84);
    if (tab_ != kPerform) {
      muteButton(desk, corner.middle(60, 52));
    }
    drawMark(canvas, (upright ? bar.cutTop(72) : bar.cutLeft(84)).centre(), 30);
  }
  if (upright) {
    bar.h = std::min(bar.h, 80.0F * static_cast<float>(count));
  }
  for (int index = 0; index < count; ++index) {
    const auto& [name, drawing] = kTabs.at(index);
    const Box box = bar.cell(index, upright ? 1 : count, upright ? count : 1, 0);
    const bool on = index == tab_;
    if (desk.ui.touch({.name = name, .box = box, .role = Role::kTab, .value = on ? "on" : "off"}).pressed) {
      tab_ = static_cast<Tab>(index);
      before_tuner_.reset();
      desk.ui.focus.clear();
    }
    drawTab(desk, box, name, drawing, on);
  }
}

// The footswitch's tuner shows on every controller, and each goes back to where it was afterwards.
void Shell::followTuner(Desk& desk) {
  const bool on = desk.state().tuner().on();
  if (on != std::exchange(tuner_was_on_, on)) {
    if (on && tab_ != kTuner) {
      before_tuner_ = std::exchange(tab_, kTuner);
    } else if (!on && before_tuner_) {
      tab_ = *std::exchange(before_tuner_, std::nullopt);
    }
  }
  desk.rig.listen(tab_ == kTuner, tab_ == kNotes);
}

void Shell::screen(Desk& desk, const Box& room) {
  switch (desk.locked && !tuner_was_on_ ? kPerform : tab_) {  // the lock is on the Perform screen
    case kPerform:
      return performScreen(desk, room);
    case kEdit:
      return edit_.draw(desk, room);
    case kLibrary:
      return library_.draw(desk, room);
    case kTuner:
      return tuner_.draw(desk, room);
    case kNotes:
      return notes_.draw(desk, room);
    case kStage:
      return stage_.draw(desk, room);
  }
}

void Shell::sheet(Desk& desk) {
  if (sheet_ && !sheet_(desk)) {
    sheet_ = nullptr;
    desk.ui.focus.clear();
    desk.ui.wakeIn(0);
  }
  if (desk.next_sheet) {
    sheet_ = std::exchange(desk.next_sheet, nullptr);
    desk.ui.focus.clear();
    desk.ui.wakeIn(0);
  }
}

void Shell::drawRig(Desk& desk, Box room) {
  const bool lost = desk.rig.phase() == RigLink::Phase::kLost;
  if (lost) {
    warningStrip(desk, room, "Link", "No link to the rig. Trying again… " + sentence(desk.rig.problem()), kAlarm);
  } else if (const std::string text = trouble(desk); !text.empty()) {
    warningStrip(desk, room, "Trouble", text, kCaution);
  }
  if (const std::string& notice = desk.state().storage().notice(); notice != storage_notice_) {
    storage_notice_ = notice;
    desk.warn(notice);
  }
  const Box under_strip = room;
  followTuner(desk);
  {
    const EnabledIf reachable(desk.ui, !lost && !desk.locked && !sheet_);
    const bool upright = room.w > room.h;
    tabs(desk, upright ? room.cutLeft(desk.shallow() ? 72 : 88) : room.cutBottom(desk.narrow() ? 62 : 76), upright);
    screen(desk, room.inset(desk.narrow() || desk.shallow() ? 8 : 16));
  }
  if (lost) {
    desk.ui.cover();
    desk.canvas.fill(under_strip, kFloor.faded(0.72F));
  } else {
    sheet(desk);
  }
}

std::optional<Input> Shell::draw(Desk& desk) {
  const Box room = desk.canvas.screen();
  desk.canvas.fill(room, kFloor);
  desk.holding = false;
  if (desk.rig.phase() != RigLink::Phase::kInStep) {  // what was half done is not to be finished on another link
    sheet_ = desk.next_sheet = nullptr;
    desk.ui.focus.clear();
  }
  if (desk.rig.phase() == RigLink::Phase::kUnpaired) {
    pairingScreen(desk, room.inset(16), pairing_);
  } else if (desk.rig.phase() == RigLink::Phase::kConnecting) {
    waitingScreen(desk, room.inset(16));
  } else {
    drawRig(desk, room);
  }
  if (std::exchange(was_holding_, desk.holding) != desk.holding && desk.rig.may(pb::PERFORM)) {
    desk.rig.send(performing([&](pb::Perform& perform) { perform.set_hold(desk.holding); }));
  }
  std::optional<Input> key;
  if (!desk.host.browser && !desk.ui.focus.empty()) {
    key = keyboard_.draw(desk.ui, Box(room).cutBottom(Keyboard::kHeight));
  }
  drawNotice(desk, room);
  return key;
}

std::string Shell::memo(const Desk& desk) const {
  return desk.locked ? "Locked" : kTabs.at(before_tuner_.value_or(tab_)).first;
}

void Shell::recall(Desk& desk, std::string_view memo) {
  desk.locked = memo == "Locked";
  for (size_t index = 0; index < kTabs.size(); ++index) {
    tab_ = memo == kTabs.at(index).first ? static_cast<Tab>(index) : tab_;
  }
}

}  // namespace backline::controller
