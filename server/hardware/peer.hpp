// Whatever is at the far end of one stream of frames: a board, a client, or so far only noise.
// It does no I/O and reads no clock.
#pragma once

#include "server/hardware/board_peer.hpp"
#include "server/hardware/client_peer.hpp"

namespace backline::hardware {

class Peer {
 public:
  Peer(Stage& stage, Route route, Instant now);

  void receive(tunnel::ByteView bytes, Instant now);
  void tick(Instant now);

  /// Tells the listener that the devices are lost. The destructor tells nobody.
  void drop();

  /// Never pushed out to make room for a newcomer.
  [[nodiscard]] bool vouchedFor() const { return board_.admitted() || client_.vouchedFor(); }

  [[nodiscard]] const std::string& address() const { return route_.link.address; }

  /// When the last sound frame came.
  [[nodiscard]] Instant heardAt() const { return heard_at_; }

 private:
  void catchUp(Instant now);

  Stage& stage_;
  Route route_;
  frames::Decoder decoder_;
  BoardPeer board_;
  ClientPeer client_;
  Instant heard_at_;
  unsigned led_changes_;
  unsigned admission_changes_;
};

}  // namespace backline::hardware
