// The client library: keeps a link to the server up, and a copy of its state in step.
#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <optional>

#include "proto/link/event_loop.hpp"
#include "proto/link/message_link.hpp"
#include "proto/state/parts.hpp"
#include "proto/state/protocol.hpp"

namespace backline {

/// Lives on one Asio thread, and calls its handlers there. A handler may make requests, but not destroy the client.
class Client {
 public:
  using OnReply = std::function<void(const pb::Reply&)>;

  struct Options {
    Dialer dialer;
    pb::Hello hello;                     ///< The client fills in the protocol version.
    std::filesystem::path cache_folder;  ///< Keeps the catalogue between runs. Empty for none.
  };

  /// Any may be empty.
  struct Handlers {
    /// After a snapshot or a change, which is the argument. `state()` is already up to date.
    std::function<void(const pb::State&)> on_change;
    std::function<void(const pb::Meters&)> on_meters;
    /// The link is lost, or an attempt has failed. The client tries again unless the server has refused it.
    std::function<void(const Error&)> on_lost;
    /// A pairing code has been exchanged for a token, which is worth storing.
    std::function<void(const std::string&)> on_paired;
  };

  Client(boost::asio::io_context& io, Options options, Handlers handlers = {});
  ~Client();
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;

  /// True from the snapshot until the link is lost.
  [[nodiscard]] bool inStep() const { return in_step_; }

  /// The last known state, also while the link is down.
  [[nodiscard]] const pb::State& state() const { return state_; }

  [[nodiscard]] const pb::Welcome& welcome() const { return welcome_; }

  /// `on_reply` is called once, never from within this call. A request is never queued for a later link or sent
  /// again: it fails with LINK instead, so that no stale edit is replayed. A large one goes in parts, and later ones
  /// may overtake it.
  void request(pb::Request request, OnReply on_reply = {});

  /// Lasts across reconnections.
  void subscribe(const pb::Query::Subscription& subscription);
  void subscribe(uint32_t meters_hz, bool tuner);

  /// As a request for the catalogue, but answered from the cache where that is current.
  void catalogue(const OnReply& on_reply);

 private:
  void dial();
  void send(pb::Request request, OnReply on_reply);
  void sendParts();
  void sendSubscription();
  void receive(std::string_view bytes);
  void takePart(const pb::Part& part);
  void takeReply(const pb::Reply& reply);
  void takeWelcome(const pb::Welcome& welcome);
  void takeState(const pb::State& change);
  void checkPulse();
  void lose(const Error& error);

  boost::asio::io_context& io_;
  Options options_;
  Handlers handlers_;
  std::shared_ptr<MessageLink> link_;
  Timer timer_;  // the heartbeat while there is a link, and the next attempt while there is none
  Clock::time_point last_heard_;
  bool overdue_ = false;
  Clock::duration retry_wait_;
  std::map<uint32_t, OnReply> awaited_;
  std::deque<std::pair<uint32_t, PartCutter>> large_requests_;
  std::string large_reply_;
  uint32_t last_id_ = 0;
  bool in_step_ = false;
  pb::Welcome welcome_;
  pb::State state_;
  pb::Query::Subscription subscription_;
  pb::Catalogue catalogue_;
};

}  // namespace backline
