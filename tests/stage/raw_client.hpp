// A bare socket to a server on loopback, for clients that misbehave.
#pragma once

#include <optional>

#include "proto/link/framing.hpp"
#include "proto/state/protocol.hpp"

namespace backline::test {

class RawClient {
 public:
  /// `small_window` makes a client that does not read show as a backlog soon.
  explicit RawClient(uint16_t port, bool small_window = false);
  ~RawClient();
  RawClient(const RawClient&) = delete;
  RawClient& operator=(const RawClient&) = delete;

  /// These return false once the server has hung up.
  bool sendBytes(std::string_view bytes) const;  // NOLINT(modernize-use-nodiscard)
  bool send(const pb::Request& request) const;   // NOLINT(modernize-use-nodiscard)
  bool sayHello() const;                         // NOLINT(modernize-use-nodiscard)

  /// Nothing once the server has hung up.
  std::optional<pb::ServerMessage> next();

  /// The bytes that have come, without waiting.
  [[nodiscard]] std::string drain() const;

  /// Skips all else. A failure with the message "hung up" if none comes.
  pb::Reply nextReply();

 private:
  int socket_;
  Unframer unframer_{kMaxPartedBytes};
};

}  // namespace backline::test
