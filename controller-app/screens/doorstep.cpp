#include "controller-app/screens/doorstep.hpp"

#include <utility>

namespace backline::controller {
namespace {

constexpr int kCodeDigits = 8;
constexpr size_t kMostRigsOffered = 5;

void wordmark(Canvas& canvas, Box box) {
  const Lettering lettering{34, kInk, Weight::kDisplay};
  box = box.middle(canvas.width("Backline", lettering) + 52, box.h);
  drawMark(canvas, box.cutLeft(40, 12).centre(), 36);
  canvas.text(box, "Backline", lettering);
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
  std::vector<FoundRig> rigs = desk.host.found_rigs ? desk.host.found_rigs() : std::vector<FoundRig>{};
  rigs.resize(std::min(rigs.size(), desk.shallow() ? size_t{2} : kMostRigsOffered));
  room = room.middle(std::min(room.w, 420.0F), 220 + 60 * static_cast<float>(rigs.size()));
  Box offers = room.cutBottom(60 * static_cast<float>(rigs.size()), 0);
  for (const FoundRig& rig : rigs) {
    if (button(desk.ui, offers.cutTop(52, 8), {.name = rig.name})) {
      desk.host.go_to(rig);
    }
  }
  wordmark(desk.canvas, room.cutTop(60, 16));
  desk.ui.status("Link", room, "Waiting for the rig");
  desk.canvas.text(room.cutTop(32, 8), "Waiting for the rig…", {20, kInk, Weight::kSemibold, Align::kCentre});
  desk.canvas.paragraph(room, sentence(desk.rig.problem()), {15, kDim, Weight::kRegular, Align::kCentre});
}

void pairingScreen(Desk& desk, Box room, Typed& code) {
  room = desk.shallow() ? room.middle(std::min(room.w, 720.0F), 270)
                        : room.middle(std::min(room.w, 360.0F), std::min(room.h, 560.0F));
  keypad(desk.ui, desk.shallow() ? room.cutRight(room.w * 0.42F, 24) : room.cutBottom(room.h / 2, 8), code, false);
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
