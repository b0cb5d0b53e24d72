// Noise for the deframer in both API modes, and sound frames of any content for the radio's driver.
// Links: backline::xbee
#include <algorithm>

#include "proto/xbee/radio.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace backline::test {

void fuzz(FuzzInput input) {
  for (const auto mode : {xbee::ApiMode::kPlain, xbee::ApiMode::kEscaped}) {
    xbee::Deframer deframer(mode);
    for (const auto& found : {deframer.push(input), deframer.flush()}) {
      for (const xbee::Bytes& data : found) {
        require(xbee::Deframer(mode).push(xbee::enframe(data, mode)) == std::vector(1, data));
      }
    }
  }

  xbee::Radio radio(std::nullopt, [](FuzzInput frame) { require(frame[0] == 0x7E); });
  xbee::Radio::Instant now;
  while (!input.empty()) {
    const FuzzInput piece = takePiece(input);
    now += std::chrono::milliseconds(4 * piece.size());
    for (const xbee::Packet& packet : radio.receive(xbee::enframe(piece, xbee::ApiMode::kPlain), now)) {
      radio.send(packet.address, packet.payload);
      require(radio.deliveryRate(packet.address) >= 0 && radio.deliveryRate(packet.address) <= 1);
    }
    radio.tick(now);
    require(radio.payloadLimit() <= xbee::kEncryptedPayloadBytes);
  }
}

}  // namespace backline::test
