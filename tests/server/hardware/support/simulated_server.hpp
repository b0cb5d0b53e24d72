// The hub's protocol logic for one peer, with a fake rig behind it and a lossy link in front, in simulated time.
#pragma once

#include "server/hardware/peer.hpp"
#include "tests/server/hardware/support/fake_rig.hpp"
#include "tests/server/hardware/support/lossy_link.hpp"

namespace backline::test {

class SimulatedServer {
 public:
  explicit SimulatedServer(bool trusted = true);

  /// Takes what the peer has sent, lets `step` pass, and returns what reaches the peer.
  std::vector<uint8_t> exchange(tunnel::ByteView sent, std::chrono::milliseconds step);

  /// Forgets everything, without a word to the peer. What is on the air stays there.
  void restart();

  void setWeather(const Weather& weather) { up.weather = down.weather = weather; }
  void light(uint8_t leds);
  void reviewAdmissions() { ++stage_.admission_changes; }

  FakeRig rig;
  LossyLink up{1};
  LossyLink down{2};
  tunnel::Instant now{std::chrono::hours(1)};

 private:
  bool trusted_;
  hardware::Stage stage_;
  std::optional<hardware::Peer> peer_;
  tunnel::Instant tick_due_;
};

}  // namespace backline::test
