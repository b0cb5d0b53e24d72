// A listener that notes all that it is told. A press lights its own LED and no other.
#pragma once

#include <map>
#include <set>

#include "server/hardware/hub.hpp"

namespace backline::test {

/// Such as "press 2", "chord 1+2 undoing", "release long 3" or "press 1 restored". Buttons count from 1.
std::string describe(const hardware::Gesture& gesture);

class FakeRig : public hardware::Listener {
 public:
  void deviceAppeared(const hardware::Device& device) override { devices[device.number] = device; }
  void deviceChanged(const hardware::Device& device) override { devices.at(device.number) = device; }
  void deviceLost(const hardware::Device& device) override { devices.erase(device.number); }
  void gestureMade(const hardware::Device& device, const hardware::Gesture& gesture) override;
  void inputMoved(const hardware::Device& device, const hardware::Movement& movement) override;
  void saveRequested(const hardware::Device& /*device*/) override { log.emplace_back("save"); }
  /// Sends each message back on the bulk lane.
  void clientArrived(const hardware::Device& device, std::shared_ptr<MessageLink> link) override;
  uint8_t leds(const hardware::Device& /*device*/) override { return lit; }
  bool adopted(uint64_t radio) override { return radios.contains(radio); }
  std::optional<hardware::BoardKey> keyOf(const std::string& identity) override;

  [[nodiscard]] size_t count(bool waiting) const;
  /// Throws unless there is exactly one.
  [[nodiscard]] const hardware::Device& device() const;

  std::set<uint64_t> radios;
  std::vector<hardware::BoardKey> keys;
  uint8_t lit = 0;

  std::map<uint32_t, hardware::Device> devices;
  std::vector<std::string> log;  ///< Gestures, saves and the ends of clients.
  std::vector<hardware::Movement> movements;
  std::map<hardware::Input, float> positions;
  std::vector<LinkInfo> clients;
};

}  // namespace backline::test
