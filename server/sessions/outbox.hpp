// What the server has to tell one client. However slow the client is, the memory that this takes is bounded.
#pragma once

#include <optional>

#include "proto/link/event_loop.hpp"
#include "proto/link/message_link.hpp"
#include "proto/state/protocol.hpp"

namespace backline {

/// Of replies that a client has not read, on top of its snapshot.
constexpr size_t kMaxUnreadBytes = size_t{1} << 20U;

class Outbox {
 public:
  explicit Outbox(MessageLink& link) : link_(link) {}

  /// Any change that is waiting goes first, so that a client has seen a request's effect when its reply comes.
  void reply(uint32_t id, const pb::Reply& reply);

  void snapshot(pb::State state);

  /// While the link has a backlog, changes are merged into one.
  void change(const pb::State& change);

  void subscribe(const pb::Query::Subscription& subscription);

  /// Sent as often as subscribed, and only on an idle link. The peaks of those that are skipped are carried over.
  void meters(const pb::Meters& meters, Clock::time_point now);

  /// Sends a heartbeat if nothing else has gone lately.
  void pulse(Clock::time_point now);

  /// Sends the change that is waiting, if there is one.
  void flush();

  [[nodiscard]] bool wantsTuner() const { return subscription_.tuner() && subscription_.meters_hz() > 0; }
  [[nodiscard]] bool overflowing() const { return link_.backlog() > snapshot_bytes_ + kMaxUnreadBytes; }

 private:
  void send(const pb::ServerMessage& message, Lane lane);

  MessageLink& link_;
  size_t snapshot_bytes_ = 0;
  std::optional<pb::State> waiting_;
  pb::Query::Subscription subscription_;
  std::optional<pb::Meters> skipped_;
  Clock::time_point meters_due_;
  Clock::time_point last_sent_;
};

}  // namespace backline
