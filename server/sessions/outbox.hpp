// What the server has to tell one client. However slow the client is, the memory that this takes is bounded.
#pragma once

#include <deque>
#include <optional>

#include "proto/link/event_loop.hpp"
#include "proto/link/message_link.hpp"
#include "proto/state/parts.hpp"
#include "proto/state/protocol.hpp"
#include "server/sessions/allowance.hpp"

namespace backline {

/// Of replies that a client has not read, on top of its snapshot.
constexpr size_t kMaxUnreadBytes = size_t{1} << 20U;

/// A change that goes to many clients, and is encoded once.
struct News {
  explicit News(pb::State change);

  pb::ServerMessage message;
  std::string encoded;
};

class Outbox {
 public:
  Outbox(MessageLink& link, size_t& bytes_in_transit) : link_(link), allowance_(bytes_in_transit) {}

  /// Any change that is waiting goes first, so that a client has seen a request's effect when its reply comes.
  void reply(uint32_t id, const pb::Reply& reply);

  void snapshot(pb::State state);

  /// While the link has a backlog, changes are merged into one.
  void change(const News& news);

  void subscribe(const pb::Query::Subscription& subscription);

  /// Sent as often as subscribed, and only on an idle link. The peaks and notes of skipped ones are carried over.
  void meters(const pb::Meters& meters, Clock::time_point now);

  /// Sends a heartbeat if nothing else has gone lately.
  void pulse(Clock::time_point now);

  /// The link's backlog has gone: sends what has been waiting for that.
  void resume();

  [[nodiscard]] const pb::Query::Subscription& subscription() const { return subscription_; }
  [[nodiscard]] bool overflowing() const { return link_.backlog() > snapshot_bytes_ + kMaxUnreadBytes; }

 private:
  void flush();
  void sendInParts(const pb::ServerMessage& message);
  void send(const pb::ServerMessage& message, Lane lane);
  void send(std::string encoded, Lane lane);

  MessageLink& link_;
  Allowance allowance_;
  std::deque<PartCutter> large_replies_;
  size_t snapshot_bytes_ = 0;
  std::optional<pb::State> waiting_;
  pb::Query::Subscription subscription_;
  std::optional<pb::Meters> skipped_;
  Clock::time_point meters_due_;
  Clock::time_point last_sent_;
};

}  // namespace backline
