// Whole messages, in order, over frames that may be lost, repeated or late. It does no I/O and reads no clock.
#pragma once

#include "proto/link/message_link.hpp"
#include "proto/tunnel/lanes.hpp"

namespace backline::tunnel {

/// Longer than the 4.8 s for which a radio may retry.
constexpr std::chrono::seconds kTunnelTimeout{5};

/// Hold a `shared_ptr` to it around `receive`, `tick` and `fail`, which are the calls that run handlers.
class Tunnel final : public MessageLink {
 public:
  enum class End { kClient, kServer };

  /// `number` is a random nonce for a client, and the connection that it has offered for a server.
  Tunnel(End end, uint16_t number, Channel channel, LinkInfo info, Instant now);
  ~Tunnel() override { close(); }

  void start(Handlers handlers) override;
  void send(std::string message, Lane lane) override;
  /// Counts bytes until the peer has acknowledged them.
  [[nodiscard]] size_t backlog() const override;
  void close() override;
  [[nodiscard]] const LinkInfo& info() const override { return info_; }

  void receive(const Fragment& fragment, Instant now);
  void tick(Instant now);

  /// Tells the peer `reason`, and the owner `error`.
  void fail(const Error& error, CloseReason reason = CloseReason::kClosed);

  /// For a client whose radio has told its payload limit. Call it before the first `tick`.
  void limitFrames(size_t max_frame_bytes) { channel_.max_frame_bytes = max_frame_bytes; }

  [[nodiscard]] bool closed() const { return closed_; }
  [[nodiscard]] uint16_t connection() const { return connection_; }
  [[nodiscard]] float quality() const;

 private:
  void receiveWhileOpening(const Fragment& fragment);
  void receiveData(const Fragment& data);
  void receiveAck(const Fragment& ack);
  void pump();
  void transmit(const Fragment& fragment) const;
  void shut(CloseReason reason);

  Channel channel_;
  LinkInfo info_;
  uint16_t nonce_;
  uint16_t connection_;  ///< 0 until the server has accepted.
  size_t max_incoming_bytes_;
  std::shared_ptr<const Handlers> handlers_;  ///< Shared, so that a handler outlives a `close` that it calls.
  std::array<SendLane, 2> outgoing_{SendLane(Lane::kPress), SendLane(Lane::kBulk)};
  std::array<ReceiveLane, 2> incoming_;
  Instant now_;
  Instant heard_at_;
  Instant probe_due_;
  bool overfull_ = false;
  bool closed_ = false;
};

}  // namespace backline::tunnel
