// One direction of one lane: messages are cut up, resent selectively until acknowledged, and put together in order.
#pragma once

#include <array>
#include <deque>
#include <vector>

#include "proto/tunnel/channel.hpp"
#include "proto/tunnel/fragment.hpp"

namespace backline::tunnel {

/// How far the sender may run ahead of a missing fragment: the bits of an ack.
constexpr size_t kWindow = 8;

class SendLane {
 public:
  explicit SendLane(Lane lane) : lane_(lane) {}

  void queue(std::string message);

  /// The fragment to send now, again or for the first time, if any.
  std::optional<Fragment> next(uint16_t connection, size_t max_frame_bytes, Instant now);

  void acknowledge(const Fragment& ack, Instant now);

  /// Bytes not yet acknowledged.
  [[nodiscard]] size_t backlog() const { return backlog_; }
  [[nodiscard]] bool empty() const { return messages_.empty() && window_.empty(); }

  /// The share of recent fragments that did not have to be sent again.
  [[nodiscard]] float quality() const { return quality_; }

 private:
  struct Flight {
    Fragment fragment;
    Instant sent_at;
    Instant resend_at;
    int tries = 0;
    bool arrived = false;
  };

  Fragment launch(Flight& flight, Instant now);
  void land(Flight& flight, Instant now);

  Lane lane_;
  std::deque<std::string> messages_;
  size_t cut_bytes_ = 0;  ///< Of the first message.
  size_t backlog_ = 0;
  std::deque<Flight> window_;
  uint16_t next_number_ = 0;
  Duration round_trip_ = std::chrono::milliseconds(80);
  float quality_ = 1;
};

class ReceiveLane {
 public:
  /// Returns the messages that `data` completes.
  std::vector<std::string> accept(const Fragment& data);

  [[nodiscard]] Fragment ack(uint16_t connection, Lane lane) const;
  [[nodiscard]] size_t partialBytes() const { return partial_.size(); }

 private:
  std::array<std::optional<Fragment>, kWindow> early_;  ///< By number, modulo the window.
  uint16_t next_number_ = 0;
  std::string partial_;
};

}  // namespace backline::tunnel
