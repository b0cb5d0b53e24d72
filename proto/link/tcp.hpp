// Message links over TCP, for both ends.
#pragma once

#include <cstdint>

#include "proto/link/message_link.hpp"

namespace backline {

struct HostPort {
  std::string host;
  uint16_t port = 0;

  /// "HOST:PORT", "[::1]:PORT", or a host alone.
  static HostPort parse(std::string_view text, uint16_t default_port);

  [[nodiscard]] std::string text() const;
};

Dialer tcpDialer(HostPort server);

/// Its links take turns at being read: see `Turns`.
class TcpListener {
 public:
  using OnLink = std::function<void(std::shared_ptr<MessageLink>)>;

  /// `address.host` is an IP address or "localhost"; port 0 takes any free one. Throws if it cannot listen.
  TcpListener(boost::asio::io_context& io, const HostPort& address);

  /// Takes over a socket that is listening already.
  TcpListener(boost::asio::io_context& io, int descriptor);
  ~TcpListener();
  TcpListener(const TcpListener&) = delete;
  TcpListener& operator=(const TcpListener&) = delete;

  void start(const OnLink& on_link);

  [[nodiscard]] uint16_t port() const;

  /// A second descriptor of the socket, for the caller to keep.
  [[nodiscard]] int duplicate() const;

 private:
  class Acceptor;

  std::shared_ptr<Acceptor> acceptor_;
};

}  // namespace backline
