// Descriptors on the event loop. Each of these may be destroyed from within its own callback, and makes no
// call after that.
#pragma once

#include "base/descriptor.hpp"
#include "proto/link/message_link.hpp"
#include "proto/tunnel/channel.hpp"

namespace backline::tunnel {

/// Calls back for as long as a descriptor can be read.
class Watch {
 public:
  Watch(boost::asio::io_context& io, Descriptor descriptor, std::function<void(int)> on_readable);
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch();

  [[nodiscard]] int descriptor() const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// A serial port or a socket, opened not to block.
class ByteStream {
 public:
  /// `on_end` must destroy the stream.
  ByteStream(boost::asio::io_context& io, Descriptor descriptor, std::function<void(ByteView, Instant)> on_bytes,
             std::function<void()> on_end);

  /// What the kernel has no room for is dropped: frames are resent anyway, and a queue would only make them late.
  void write(ByteView bytes) const;

 private:
  bool serial_;
  Watch watch_;
};

}  // namespace backline::tunnel
