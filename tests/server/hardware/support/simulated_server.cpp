#include "tests/server/hardware/support/simulated_server.hpp"

namespace backline::test {

SimulatedServer::SimulatedServer(bool trusted)
    : trusted_(trusted), stage_{rig, [random = std::make_shared<std::mt19937_64>()] { return (*random)(); }} {
  restart();
}

void SimulatedServer::restart() {
  rig.devices.clear();
  peer_.emplace(stage_,
                hardware::Route{.link = {LinkInfo::Medium::kHardwareTcp, "192.0.2.7", trusted_, /*slow=*/true},
                                .channel = {[this](tunnel::ByteView frame) { down.send(frame, now); },
                                            std::make_shared<tunnel::Pacer>(tunnel::kRadioBitsPerSecond)},
                                .opened_at = now},
                now);
}

std::vector<uint8_t> SimulatedServer::exchange(tunnel::ByteView sent, std::chrono::milliseconds step) {
  up.send(sent, now);
  now += step;
  peer_->receive(up.take(now), now);
  if (now >= tick_due_) {
    tick_due_ = now + tunnel::kTick;
    peer_->tick(now);
  }
  return down.take(now);
}

void SimulatedServer::light(uint8_t leds) {
  rig.lit = leds;
  ++stage_.led_changes;
}

}  // namespace backline::test
