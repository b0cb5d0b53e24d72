// A client that speaks the whole protocol through a tunnel. A radio has to be adopted first; whether the client must
// also pair is the rig's business, which goes by `LinkInfo::trusted`.
#pragma once

#include "proto/tunnel/acceptor.hpp"
#include "server/hardware/listing.hpp"

namespace backline::hardware {

class ClientPeer {
 public:
  ClientPeer(Stage& stage, const Route& route);

  void receive(const tunnel::Fragment& fragment, tunnel::Instant now);
  void tick(tunnel::Instant now);
  void review();
  void drop();

  /// On TCP anyone may open a tunnel, so that alone vouches for nobody.
  [[nodiscard]] bool vouchedFor() const { return listing_.admitted() && (route_.radio || route_.link.trusted); }

 private:
  void arrive(std::shared_ptr<MessageLink> link);
  [[nodiscard]] bool allowed();

  Stage& stage_;
  const Route& route_;
  Listing listing_;
  tunnel::Acceptor acceptor_;
  std::optional<bool> adopted_;  ///< As of the last review.
  tunnel::Instant heard_at_;
};

}  // namespace backline::hardware
