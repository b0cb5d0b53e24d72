#include "controller-app/screens/stage/stage.hpp"

namespace backline::controller {

void StageScreen::draw(Desk& desk, Box room) {
  constexpr std::array kNames{"Audio", "Devices", "Buttons", "MIDI"};
  constexpr std::array kPages{audioPage, devicesPage, mappingsPage, midiPage};
  Box top = room.cutTop(kButtonHeight, kGap);
  if (desk.host.browser) {
    button(desk.ui, top.cutRight(kButtonHeight, 8),
           {.name = "Full screen", .icon = icon::kCorners, .captioned = false, .errand = Errand::kFullScreen});
  }
  page_ = segments(desk.ui, top.cutLeft(std::min(top.w, 420.0F), kGap), kNames, page_);
  if (top.w > 200) {
    const pb::Welcome& welcome = desk.rig.welcome();
    desk.canvas.text(top, fmt::format("Backline {}  ·  may {}", welcome.server_version(), roleName(welcome.role())),
                     {14, kFaint, Weight::kRegular, Align::kRight});
  }
  kPages.at(page_)(desk, room);
}

}  // namespace backline::controller
