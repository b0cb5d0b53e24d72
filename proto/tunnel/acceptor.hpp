// The server's end of the tunnels from one peer. A connection begins only when the client has echoed a number that
// the server chose, so frames that arrive late can neither end the present connection nor replay an old one.
#pragma once

#include "proto/tunnel/tunnel.hpp"

namespace backline::tunnel {

class Acceptor {
 public:
  using Random = std::function<uint64_t()>;
  using OnArrival = std::function<void(std::shared_ptr<MessageLink>)>;

  Acceptor(Channel channel, LinkInfo info, Random random, OnArrival on_arrival);
  Acceptor(const Acceptor&) = delete;
  Acceptor& operator=(const Acceptor&) = delete;
  ~Acceptor();

  void receive(const Fragment& fragment, Instant now);
  void tick(Instant now);

  /// Answers a peer that is not admitted.
  void refuse(const Fragment& fragment, Instant now) const;

  /// Ends the connection, if there is one.
  void fail(const Error& error, CloseReason reason = CloseReason::kClosed);

  [[nodiscard]] bool connected() const { return tunnel_ && !tunnel_->closed(); }
  [[nodiscard]] float quality() const { return tunnel_ ? tunnel_->quality() : 1; }

 private:
  void reject(const Fragment& fragment, CloseReason reason, Instant now) const;

  Channel channel_;
  LinkInfo info_;
  Random random_;
  OnArrival on_arrival_;
  std::shared_ptr<Tunnel> tunnel_;
  uint16_t offered_ = 0;
};

}  // namespace backline::tunnel
