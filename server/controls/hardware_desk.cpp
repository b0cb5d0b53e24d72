#include "server/controls/hardware_desk.hpp"

#include <spdlog/spdlog.h>

#include <charconv>

#include "base/names.hpp"

namespace backline {
namespace {

using hardware::DeviceKind;
using hardware::Gesture;

constexpr std::string_view kRadioPrefix = "radio:";

std::string radioIdentity(uint64_t address) { return fmt::format("{}{:016X}", kRadioPrefix, address); }

/// Takes "radio:0013A200400A0127", or the address alone as it is printed on the module.
std::string parseRadio(std::string_view text) {
  const std::string_view digits = text.substr(text.starts_with(kRadioPrefix) ? kRadioPrefix.size() : 0);
  uint64_t address = 0;
  if (digits.size() != 16 || std::from_chars(digits.begin(), digits.end(), address, 16).ptr != digits.end()) {
    throw Error(Fault::kMalformed, "{} is neither a radio's address (16 hex digits) nor a board's key (32)",
                inQuotes(text));
  }
  return radioIdentity(address);
}

std::string kindName(DeviceKind kind) {
  if (kind == DeviceKind::kController) {
    return "radio";
  }
  return kind == DeviceKind::kPedal ? "pedal" : "footswitch";
}

std::string rosterKey(const hardware::Device& device) { return fmt::format("hardware:{}", device.number); }

std::string buttonControl(const hardware::Device& device, int button) {
  return device.kind == DeviceKind::kPedal ? "switch" : fmt::format("button{}", button + 1);
}

std::string controlOf(const hardware::Device& device, const Gesture& gesture) {
  if (gesture.kind == Gesture::Kind::kChord) {
    return fmt::format("buttons{}+{}", gesture.button + 1, gesture.other_button + 1);
  }
  return gesture.kind == Gesture::Kind::kLongPress ? fmt::format("long{}", gesture.button + 1)
                                                   : buttonControl(device, gesture.button);
}

}  // namespace

void HardwareDesk::adopt(const pb::Configure::Adopt& request, Respond respond) {
  storage::Pairing pairing{.kind = "radio", .role = pb::PERFORM};
  std::string identity;
  if (request.key().empty()) {
    identity = parseRadio(request.device());
  } else {
    const hardware::BoardKey key = hardware::parseBoardKey(request.key());
    identity = hardware::identityOf(key);
    pairing.kind = "board";
    pairing.secret.assign(key.begin(), key.end());
  }
  for (const auto& [number, board] : boards_) {
    pairing.kind = board.device.identity == identity ? kindName(board.device.kind) : pairing.kind;
  }
  pairing.name = pairing.kind;
  house_.gatekeeper.pair(identity, pairing, std::move(respond));
}

void HardwareDesk::deviceChanged(const hardware::Device& device) {
  if (device.kind == DeviceKind::kController && device.medium == LinkInfo::Medium::kHardwareTcp) {
    return;  // there is no radio to list, and its session lists the client
  }
  const auto [board, is_new] = boards_.try_emplace(device.number);
  if (device.waiting) {
    letGo(board->second);  // it may have been revoked
  }
  if (is_new || board->second.device.waiting != device.waiting) {
    logArrival(device);
  }
  board->second.device = device;

  pb::Device entry;
  entry.set_id(device.identity);
  entry.set_name(kindName(device.kind));
  entry.set_kind(kindName(device.kind));
  entry.set_condition(device.waiting ? pb::Device::WAITING : pb::Device::CONNECTED);
  entry.set_link(mediumName(device.medium));
  entry.set_address(device.address);
  entry.set_role(device.waiting || device.kind == DeviceKind::kController ? pb::NO_ROLE : pb::PERFORM);
  entry.set_link_quality_percent(static_cast<uint32_t>(device.quality_percent));
  if (device.battery_mv) {
    entry.set_battery_mv(static_cast<uint32_t>(*device.battery_mv));
  }
  house_.roster.put(rosterKey(device), entry);
}

void HardwareDesk::logArrival(const hardware::Device& device) {
  if (!device.waiting) {
    spdlog::info("{} {} has joined", kindName(device.kind), device.identity);
  } else if (Clock::now() >= next_stranger_logged_) {  // anybody can come and go, and must not fill the log
    next_stranger_logged_ = Clock::now() + std::chrono::seconds(1);
    spdlog::info("{} {} is waiting; let it in with \"backline ctl adopt\"", kindName(device.kind), device.identity);
  }
}

void HardwareDesk::letGo(Board& board) {
  for (const auto& [control, request] : std::exchange(board.on_loss, {})) {
    send({request});
  }
}

void HardwareDesk::deviceLost(const hardware::Device& device) {
  auto board = boards_.extract(device.number);
  if (!board) {
    return;
  }
  if (!device.waiting) {
    spdlog::warn("{} {} is lost", kindName(device.kind), device.identity);
  }
  letGo(board.mapped());
  house_.roster.erase(rosterKey(device));
}

void HardwareDesk::gestureMade(const hardware::Device& device, const Gesture& gesture) {
  Board& board = boards_[device.number];
  if (gesture.kind == Gesture::Kind::kRelease) {
    release(board, gesture.button);
    release(board, gesture.other_button);
    return;
  }
  if (device.kind == DeviceKind::kPedal && gesture.kind != Gesture::Kind::kPress) {
    return;  // a foot may rest on the switch for as long as it likes
  }
  const std::string control = controlOf(device, gesture);
  Job job = jobOf(house_.rig.state(), control);
  // A hold goes on top of the press that began it: pressing and holding a button chooses its preset and holds there.
  if (gesture.undoes_press && !job.down.empty() && job.up.empty()) {
    release(board, gesture.button);
    release(board, gesture.other_button);
    send(board.undo);
    job = jobOf(house_.rig.state(), control);
  }
  const bool acts = !gesture.restored || !job.up.empty();
  board.undo = acts && gesture.kind == Gesture::Kind::kPress ? job.undo : Requests{};
  if (acts) {
    Requests& on_release = board.on_release[gesture.button];
    on_release.insert(on_release.end(), job.up.begin(), job.up.end());
    send(job.down);
  }
}

void HardwareDesk::release(Board& board, int button) { send(std::exchange(board.on_release[button], {})); }

void HardwareDesk::inputMoved(const hardware::Device& device, const hardware::Movement& movement) {
  const std::string control = movement.input == hardware::Input::kKnob ? "knob" : "expression";
  boards_[device.number].on_loss[control] = moveRequest(control, std::nullopt);
  send({moveRequest(control, movement.position)});
}

void HardwareDesk::saveRequested(const hardware::Device& /*device*/) { send({saveRequest()}); }

void HardwareDesk::clientArrived(const hardware::Device& /*device*/, std::shared_ptr<MessageLink> link) {
  switchboard_.connect(std::move(link));
}

uint8_t HardwareDesk::leds(const hardware::Device& device) {
  const int buttons = device.kind == DeviceKind::kPedal ? 1 : static_cast<int>(kBankSlots);
  unsigned lit = 0;
  for (int button = 0; button < buttons; ++button) {
    lit |= isLit(house_.rig.state(), buttonControl(device, button)) ? 1U << static_cast<unsigned>(button) : 0;
  }
  return static_cast<uint8_t>(lit);
}

bool HardwareDesk::adopted(uint64_t radio) { return house_.gatekeeper.find(radioIdentity(radio)) != nullptr; }

std::optional<hardware::BoardKey> HardwareDesk::keyOf(const std::string& identity) {
  hardware::BoardKey key{};
  const storage::Pairing* pairing = house_.gatekeeper.find(identity);
  if (!pairing || pairing->secret.size() != key.size()) {
    return std::nullopt;
  }
  std::copy(pairing->secret.begin(), pairing->secret.end(), key.begin());
  return key;
}

// A press that cannot be carried out, such as one on an empty slot, shows as an LED that stays as it was.
void HardwareDesk::send(const Requests& requests) const {
  for (const pb::Request& request : requests) {
    house_.dispatch(request, ignoreReply);
  }
}

}  // namespace backline
