// What the control protocol needs from a cable, a radio or a socket: whole messages, in order, both ways.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "base/error.hpp"

namespace boost::asio {
class io_context;
}

namespace backline {

constexpr size_t kMaxRequestBytes = size_t{128} << 10U;
constexpr size_t kMaxServerMessageBytes = size_t{16} << 20U;

/// Order holds within a lane. On a slow link a press overtakes bulk traffic, even a message that is half sent.
enum class Lane { kPress, kBulk };

struct LinkInfo {
  enum class Medium { kTcp, kSerial, kXbee, kHardwareTcp };

  Medium medium = Medium::kTcp;
  std::string address;   ///< For people: "192.0.2.7", "/dev/ttyUSB0", a radio's 64-bit address.
  bool trusted = false;  ///< Loopback or a local cable: the peer need not pair.
  bool slow = false;     ///< About 16 kbit/s: thin the meters and allow long waits.
};

/// Lives on one Asio thread. No handler runs from within a call to the link.
class MessageLink {
 public:
  struct Handlers {
    std::function<void(std::string_view)> on_message;
    std::function<void()> on_drained;  ///< The backlog has fallen to zero.
    /// The last call. The link then drops its handlers, so they may own the link's owner.
    std::function<void(const Error&)> on_closed;
  };

  MessageLink() = default;
  MessageLink(const MessageLink&) = delete;
  MessageLink& operator=(const MessageLink&) = delete;
  virtual ~MessageLink() = default;

  virtual void start(Handlers handlers) = 0;
  virtual void send(std::string message, Lane lane) = 0;

  /// Bytes given to `send` that are not yet on their way.
  [[nodiscard]] virtual size_t backlog() const = 0;

  /// From `on_message`: this one plays the rig. Where links take turns, that keeps this link near the front.
  virtual void favour() {}

  /// Whether the peer is known to have gone, though what it sent may still be unread.
  [[nodiscard]] virtual bool hungUp() { return false; }

  /// Ends the link without waiting for the backlog. No handler is called afterwards.
  virtual void close() = 0;

  [[nodiscard]] virtual const LinkInfo& info() const = 0;
};

/// Makes one attempt to reach a server. The link that it returns queues what is sent until it is up, and reports a
/// failure to connect through `on_closed`.
using Dialer = std::function<std::shared_ptr<MessageLink>(boost::asio::io_context&)>;

}  // namespace backline
