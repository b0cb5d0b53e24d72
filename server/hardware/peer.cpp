#include "server/hardware/peer.hpp"

#include <utility>

namespace backline::hardware {

Peer::Peer(Stage& stage, Route route, Instant now)
    : stage_(stage),
      route_(std::move(route)),
      board_(stage, route_),
      client_(stage, route_),
      heard_at_(now),
      led_changes_(stage.led_changes),
      admission_changes_(stage.admission_changes) {}

void Peer::receive(tunnel::ByteView bytes, Instant now) {
  for (const uint8_t byte : bytes) {
    if (!decoder_.push(byte)) {
      continue;
    }
    heard_at_ = now;
    catchUp(now);
    if (const auto fragment = tunnel::parseFragment(decoder_.frame())) {
      client_.receive(*fragment, now);
    } else {
      board_.receive(decoder_.frame(), now);
    }
  }
}

void Peer::tick(Instant now) {
  catchUp(now);
  board_.tick(now);
  client_.tick(now);
}

void Peer::drop() {
  board_.drop();
  client_.drop();
}

void Peer::catchUp(Instant now) {
  if (std::exchange(admission_changes_, stage_.admission_changes) != stage_.admission_changes) {
    board_.review();
    client_.review();
  }
  if (std::exchange(led_changes_, stage_.led_changes) != stage_.led_changes) {
    board_.refreshLeds(now);
  }
}

}  // namespace backline::hardware
