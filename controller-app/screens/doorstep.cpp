#include "controller-app/screens/doorstep.hpp"

#include <utility>

namespace backline::controller {
namespace {

constexpr int kCodeDigits = 8;
constexpr float kWaitingWidth = 420;
constexpr float kWaitingHeight = 220;
constexpr float kLeastWaitingHeight = 180;  // leaves the problem three lines
constexpr float kOffersTitleHeight = 32;
constexpr float kOffersPadding = 6;
constexpr double kLookAgainSeconds = 0.5;  // the finder does not say when a rig comes or goes

void wordmark(Canvas& canvas, Box box) {
  const Lettering lettering{34, kInk, Weight::kDisplay};
  box = box.middle(canvas.width("Backline", lettering) + 52, box.h);
  drawMark(canvas, box.cutLeft(40, 12).centre(), 36);
  canvas.text(box, "Backline", lettering);
}

void offerRigs(Desk& desk, Box box, const std::vector<FoundRig>& rigs) {
  legend(desk.canvas, box.cutTop(kOffersTitleHeight).inset(kPanelCorner, 0), "Found on this network");
  panel(desk.canvas, box);
  list(desk.ui, "Found rigs", box.inset(kOffersPadding), rigs.size(), [&](size_t index, Box line) {
    const FoundRig& rig = rigs[index];
    const Icon drawing = desk.narrow() ? Icon{} : icon::kRadio;  // the name needs the room
    if (row(desk.ui, line,
            {.title = rig.name, .detail = rig.address, .icon = drawing, .colour = kAccent, .opens = true})) {
      desk.host.go_to(rig);
    }
  });
}

/// The keypad, or the way out for somebody who has picked the wrong rig.
void keysOrRigs(Desk& desk, Box box, Pairing& pairing) {
  if (pairing.choosing_rig) {
    pairing.choosing_rig = !button(desk.ui, box.cutBottom(kFinger, 6), {.name = "Type a code"});
    offerRigs(desk, box, desk.host.found_rigs());
    desk.ui.wakeIn(kLookAgainSeconds);
    return;
  }
  keypad(desk.ui, box, pairing.code, false);
  pairing.choosing_rig = desk.host.found_rigs && button(desk.ui, box.cell(9, 3, 4, 6), {.name = "Rigs"});
}

}  // namespace

void drawMark(Canvas& canvas, Point centre, float size) {
  constexpr std::array kHeights{0.5F, 1.0F, 0.72F, 0.36F};
  for (int bar = 0; bar < 4; ++bar) {
    const Box column = Box::around(centre, size, size).cell(bar, 4, 1, size / 10);
    canvas.fill(column.middle(column.w, size * kHeights.at(bar)), kSlotColours.at(bar), column.w / 2);
  }
}

void waitingScreen(Desk& desk, Box room) {
  std::vector<FoundRig> rigs;
  if (desk.host.found_rigs) {
    rigs = desk.host.found_rigs();
    desk.ui.wakeIn(kLookAgainSeconds);
  }
  const float offers_height = kOffersTitleHeight + static_cast<float>(rigs.size()) * kRowHeight + 2 * kOffersPadding;
  if (rigs.empty()) {
    room = room.middle(std::min(room.w, kWaitingWidth), kWaitingHeight);
  } else if (desk.shallow() && !desk.narrow()) {
    room = room.middle(std::min(room.w, 2 * kWaitingWidth), room.h);
    const Box side = room.cutRight(room.w / 2, 24);
    offerRigs(desk, side.middle(side.w, std::min(side.h, offers_height)), rigs);
    room = room.middle(room.w, kWaitingHeight);
  } else {
    room = room.middle(std::min(room.w, kWaitingWidth), std::min(room.h, kLeastWaitingHeight + offers_height));
    offerRigs(desk, room.cutBottom(room.h - kLeastWaitingHeight), rigs);
  }
  wordmark(desk.canvas, room.cutTop(60, 16));
  desk.ui.status("Link", room, "Waiting for the rig");
  desk.canvas.text(room.cutTop(32, 8), "Waiting for the rig…", {20, kInk, Weight::kSemibold, Align::kCentre});
  desk.canvas.paragraph(room, sentence(desk.rig.problem()), {15, kDim, Weight::kRegular, Align::kCentre});
}

void pairingScreen(Desk& desk, Box room, Pairing& pairing) {
  Typed& code = pairing.code;
  room = desk.shallow() ? room.middle(std::min(room.w, 720.0F), 270)
                        : room.middle(std::min(room.w, 360.0F), std::min(room.h, 560.0F));
  keysOrRigs(desk, desk.shallow() ? room.cutRight(room.w * 0.42F, 24) : room.cutBottom(room.h / 2, 8), pairing);
  wordmark(desk.canvas, room.cutTop(60, 8));
  const Box digits = room.cutBottom(56, 8);
  for (int index = 0; index < kCodeDigits; ++index) {
    const Box cell = digits.inset(5, 0).cell(index, kCodeDigits, 1, 5).moved(index < kCodeDigits / 2 ? -5 : 5, 0);
    const auto typed = static_cast<int>(code.text.size());
    desk.canvas.fill(cell, kPanel, 8);
    desk.canvas.outline(cell, index == typed ? kAccent : kEdge, 8, 1.5F);
    desk.canvas.text(cell, index < typed ? code.text.substr(index, 1) : "",
                     {26, kInk, Weight::kDisplay, Align::kCentre});
  }
  const std::string problem = sentence(desk.rig.problem());
  desk.ui.status("Pairing", room, problem.empty() ? "Not paired" : problem);
  desk.canvas.text(room.cutTop(32, 6), "Pair this device", {20, kInk, Weight::kSemibold, Align::kCentre});
  desk.canvas.paragraph(room,
                        problem.empty() ? "Scan the rig's QR code, or type the code beside it. Any paired controller "
                                          "can show a new one on its Stage screen."
                                        : problem,
                        {15, problem.empty() ? kDim : kAlarm, Weight::kRegular, Align::kCentre});
  if (code.text.size() >= kCodeDigits) {
    desk.rig.pair(std::exchange(code, {}).text);
  }
}

}  // namespace backline::controller
