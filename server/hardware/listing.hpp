// One entry in the rig's list of devices, which tells the listener when it appears, changes and goes.
#pragma once

#include "server/hardware/stage.hpp"

namespace backline::hardware {

class Listing {
 public:
  Listing(Stage& stage, const Route& route) : stage_(stage), route_(route) {}

  /// Where the route has an identity of its own, such as a radio's address, `key_identity` is not used.
  void show(DeviceKind kind, const std::optional<std::string>& key_identity, bool waiting);

  /// Passes on only what a user would notice, at most once a second.
  void measure(float quality, int battery_mv, tunnel::Instant now);

  void hide();

  [[nodiscard]] bool shown() const { return device_.number != 0; }
  [[nodiscard]] bool admitted() const { return shown() && !device_.waiting; }
  [[nodiscard]] const Device& device() const { return device_; }

 private:
  Stage& stage_;
  const Route& route_;
  Device device_;
  tunnel::Instant measured_at_;
};

}  // namespace backline::hardware
