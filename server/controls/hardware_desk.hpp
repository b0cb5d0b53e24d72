// Joins the hardware hub to the rig: gestures become the same requests that any client makes.
#pragma once

#include <map>

#include "server/controls/jobs.hpp"
#include "server/hardware/hub.hpp"
#include "server/sessions/switchboard.hpp"

namespace backline {

class HardwareDesk final : public hardware::Listener {
 public:
  HardwareDesk(House house, Switchboard& switchboard) : house_(std::move(house)), switchboard_(switchboard) {}

  /// Lets in a radio by its address, or a board on TCP by its key.
  void adopt(const pb::Configure::Adopt& request, Respond respond);

  void deviceAppeared(const hardware::Device& device) override { deviceChanged(device); }
  void deviceChanged(const hardware::Device& device) override;
  void deviceLost(const hardware::Device& device) override;
  void gestureMade(const hardware::Device& device, const hardware::Gesture& gesture) override;
  void inputMoved(const hardware::Device& device, const hardware::Movement& movement) override;
  void saveRequested(const hardware::Device& device) override;
  void clientArrived(const hardware::Device& device, std::shared_ptr<MessageLink> link) override;
  uint8_t leds(const hardware::Device& device) override;
  bool adopted(uint64_t radio) override;
  std::optional<hardware::BoardKey> keyOf(const std::string& identity) override;

 private:
  struct Board {
    hardware::Device device;
    Requests undo;                               // of its last press
    std::map<int, Requests> on_release;          // by button
    std::map<std::string, pb::Request> on_loss;  // by control
  };

  void logArrival(const hardware::Device& device);
  void letGo(Board& board);
  void release(Board& board, int button);
  void send(const Requests& requests) const;

  House house_;
  Switchboard& switchboard_;
  std::map<uint32_t, Board> boards_;
  Clock::time_point next_stranger_logged_;
};

}  // namespace backline
