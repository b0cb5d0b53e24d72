// Controllers and hardware: who is here, how well they hear the rig, and letting them in or out.
#include "controller-app/paint/qr_code.hpp"
#include "controller-app/screens/desk/sheets.hpp"
#include "controller-app/screens/stage/stage.hpp"

namespace backline::controller {
namespace {

void drawQrCode(Canvas& canvas, const Box& box, const QrCode& code) {
  if (code.empty()) {
    return;
  }
  const float module = std::floor(box.w / static_cast<float>(code.size()));
  const Box square = box.middle(module * static_cast<float>(code.size()), module * static_cast<float>(code.size()));
  const Point corner{std::round(square.x), std::round(square.y)};
  canvas.fill(box, kWhite, kCorner);
  for (size_t y = 0; y < code.size(); ++y) {
    for (size_t x = 0; x < code.size(); ++x) {
      if (code[y][x]) {
        canvas.fill(
            {corner.x + module * static_cast<float>(x), corner.y + module * static_cast<float>(y), module, module},
            kBlack);
      }
    }
  }
}

Sheet invitationSheet(const Desk& opener, const pb::Invitation& invitation) {
  const std::string& address = opener.host.web_address;
  return [code = invitation.code(), address,
          symbol = address.empty() ? QrCode{} : qrCode(address + "/#" + invitation.code()),
          until_s = opener.ui.now() + invitation.valid_s()](Desk& desk) {
    const float side = symbol.empty() ? 0 : 260;
    auto room = sheetCard(desk, "Pair a device", desk.shallow() ? 620 : 340, desk.shallow() ? 260 : side + 136);
    const auto left_s = static_cast<int>(until_s - desk.ui.now());
    if (!room || left_s <= 0) {
      return false;
    }
    drawQrCode(desk.canvas, (desk.shallow() ? room->cutLeft(side, kGap) : room->cutTop(side, 8)).middle(side, side),
               symbol);
    const Box digits = room->cutTop(64);
    desk.canvas.text(digits, code.substr(0, code.size() / 2) + " " + code.substr(code.size() / 2),
                     {40, kInk, Weight::kDisplay, Align::kCentre, 2});
    desk.ui.status("Pairing code", digits, code);
    const std::string how =
        address.empty() ? "Type this code on the new device." : "Scan this, or open " + address + " and type the code.";
    desk.canvas.paragraph(*room, fmt::format("{} It works once, for {}:{:02} more.", how, left_s / 60, left_s % 60),
                          {15, kDim, Weight::kRegular, Align::kCentre});
    desk.ui.wakeIn(1);
    return true;
  };
}

void offerRoles(Desk& desk) {
  const auto invite = [&desk](pb::Role role) {
    return [&desk, role] {
      desk.rig.send(configuring([&](pb::Configure& configure) { configure.set_invite(role); }),
                    [&desk](const pb::Reply& reply) { desk.open(invitationSheet(desk, reply.invitation())); });
    };
  };
  desk.open(menuSheet(
      "What may it do?",
      {{{.title = "Edit", .detail = "Everything", .icon = icon::kEdit, .colour = kAccent}, invite(pb::EDIT)},
       {{.title = "Perform", .detail = "Switch presets, mute and tune", .icon = icon::kPerform, .colour = kGood},
        invite(pb::PERFORM)},
       {{.title = "View", .detail = "Only watch", .icon = icon::kTablet}, invite(pb::VIEW)}}));
}

Row deviceLook(const pb::Device& device) {
  constexpr std::array kConditions{"", "Away", "Waiting to be let in"};
  Row look{.title = capitalised(device.name()), .icon = icon::kRadio, .colour = kFaint};
  if (device.kind() != "radio") {
    const Icon board = device.kind() == "pedal" ? icon::kPedal : icon::kFootswitch;
    look.icon = device.kind() == "client" ? icon::kTablet : board;
  }
  if (device.condition() != pb::Device::AWAY) {
    look.colour = device.condition() == pb::Device::CONNECTED ? kGood : kCaution;
  }
  for (const std::string& part :
       {std::string(kConditions.at(device.condition() % kConditions.size())), device.link(), device.address(),
        device.role() == pb::NO_ROLE ? "" : "may " + roleName(device.role())}) {
    look.detail += part.empty() || look.detail.empty() ? part : "  ·  " + part;
  }
  if (device.has_battery_mv()) {
    look.value = fmt::format("Battery {:.1f} V", device.battery_mv() / 1000.0);
  }
  return look;
}

void signalBars(Canvas& canvas, const Box& box, uint32_t percent) {
  const Box bars = box.middle(26, 20);
  for (int bar = 0; bar < 4; ++bar) {
    const Colour lit = percent >= 75 ? kGood : kCaution;
    canvas.fill(bars.cell(bar, 4, 1, 2).cutBottom(5.0F * static_cast<float>(bar + 1)),
                static_cast<int>(percent) > 10 + 25 * bar ? lit : kEdge, 1);
  }
}

void deviceLine(Desk& desk, Box box, const pb::Device& device) {
  const Row look = deviceLook(device);
  const Box action = box.cutRight(84, 4).middle(84, kFinger);
  if (device.condition() == pb::Device::WAITING) {
    if (button(desk.ui, action, {.name = "Let in " + device.id(), .lit = kAccent, .caption = "Let in"})) {
      desk.rig.send(configuring([&](pb::Configure& configure) { configure.mutable_adopt()->set_device(device.id()); }));
    }
  } else if (device.paired() && button(desk.ui, action,
                                       {.name = fmt::format("Revoke {} ({})", look.title, device.id()),
                                        .ink = kAlarm,
                                        .caption = "Revoke"})) {
    desk.open(confirmSheet("Revoke " + look.title + "?", "It is cut off at once, and has to be paired again.", "Revoke",
                           [&desk, id = device.id()] {
                             desk.rig.send(configuring([&](pb::Configure& configure) { configure.set_revoke(id); }));
                           }));
  }
  if (device.has_link_quality_percent()) {
    signalBars(desk.canvas, box.cutRight(36), device.link_quality_percent());
  }
  rowFace(desk.canvas, box, look);
  desk.ui.status(look.title, box, look.detail + (look.value.empty() ? "" : "  ·  " + look.value));
}

}  // namespace

void devicesPage(Desk& desk, Box room) {
  const EnabledIf allowed(desk.ui, desk.rig.may(pb::EDIT));
  panel(desk.canvas, room);
  room = room.inset(kGap);
  Box bottom = room.cutBottom(kButtonHeight, 8);
  if (button(desk.ui, bottom.cutRight(desk.narrow() ? bottom.w : 200),
             {.name = "Pair a device",
              .icon = icon::kPlus,
              .lit = desk.rig.may(pb::EDIT) ? std::optional(kAccent) : std::nullopt})) {
    offerRoles(desk);
  }
  const auto& devices = desk.state().devices().devices();
  list(desk.ui, "All devices", room, static_cast<size_t>(devices.size()),
       [&](size_t index, Box box) { deviceLine(desk, box, devices[static_cast<int>(index)]); });
}

}  // namespace backline::controller
