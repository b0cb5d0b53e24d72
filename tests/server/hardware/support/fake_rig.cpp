#include "tests/server/hardware/support/fake_rig.hpp"

#include <algorithm>

namespace backline::test {

using hardware::Device;
using hardware::Gesture;

std::string describe(const Gesture& gesture) {
  constexpr std::array kNames{"press", "long", "chord"};
  const bool release = gesture.kind == Gesture::Kind::kRelease;
  const Gesture::Kind kind = release ? gesture.ends : gesture.kind;
  return fmt::format("{}{} {}{}{}{}", release ? "release " : "", kNames.at(static_cast<size_t>(kind)),
                     gesture.button + 1,
                     kind == Gesture::Kind::kChord ? fmt::format("+{}", gesture.other_button + 1) : "",
                     gesture.undoes_press ? " undoing" : "", gesture.restored ? " restored" : "");
}

void FakeRig::gestureMade(const Device& device, const Gesture& gesture) {
  log.push_back(devices.at(device.number).waiting ? "a gesture of a waiting device" : describe(gesture));
  if (gesture.kind == Gesture::Kind::kPress && !gesture.restored) {
    lit = 1U << gesture.button;
  }
}

void FakeRig::inputMoved(const Device& /*device*/, const hardware::Movement& movement) {
  movements.push_back(movement);
  positions[movement.input] = movement.position;
}

void FakeRig::clientArrived(const Device& /*device*/, std::shared_ptr<MessageLink> link) {
  clients.push_back(link->info());
  link->start({.on_message = [link](std::string_view message) { link->send(std::string(message), Lane::kBulk); },
               .on_closed = [this](const Error& /*error*/) { log.emplace_back("client gone"); }});
}

std::optional<hardware::BoardKey> FakeRig::keyOf(const std::string& identity) {
  const auto found = std::ranges::find(keys, identity, hardware::identityOf);
  return found == keys.end() ? std::nullopt : std::optional(*found);
}

size_t FakeRig::count(bool waiting) const {
  return std::ranges::count_if(devices, [waiting](const auto& entry) { return entry.second.waiting == waiting; });
}

const Device& FakeRig::device() const {
  if (devices.size() != 1) {
    throw Error(Fault::kInternal, "{} devices are listed, where one was expected", devices.size());
  }
  return devices.begin()->second;
}

}  // namespace backline::test
