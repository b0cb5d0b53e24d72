// A small HTTP and WebSocket server. Only its source file sees Beast.
#pragma once

#include <optional>

#include "proto/link/tcp.hpp"

namespace backline::controller {

constexpr size_t kMaxSocketMessageBytes = size_t{64} << 10U;

struct WebRequest {
  std::string path;
  std::string host;
  std::string origin;
  std::string address;  ///< The browser's own.
  bool wants_socket = false;
};

struct WebResponse {
  std::string_view status;  ///< "200 OK"
  std::string_view type;
  std::string body;
};

/// No handler runs from within a call, or after `close`.
class WebSocket {
 public:
  struct Handlers {
    std::function<void(std::string_view message, bool binary)> on_message;
    std::function<void()> on_closed;
  };

  WebSocket() = default;
  WebSocket(const WebSocket&) = delete;
  WebSocket& operator=(const WebSocket&) = delete;
  virtual ~WebSocket() = default;

  virtual void start(Handlers handlers) = 0;
  virtual void send(std::string message, bool binary) = 0;
  [[nodiscard]] virtual size_t waitingMessages() const = 0;

  /// What has been sent gets a moment to leave.
  virtual void close() = 0;
};

class WebServer {
 public:
  struct Handlers {
    /// Returns nothing to accept a request for a socket.
    std::function<std::optional<WebResponse>(const WebRequest&)> answer;
    std::function<void(const WebRequest&, std::shared_ptr<WebSocket>)> on_socket;
  };

  /// An empty host is every interface, and port 0 any free one. Throws if it cannot listen.
  WebServer(boost::asio::io_context& io, const HostPort& address, Handlers handlers);
  ~WebServer();
  WebServer(const WebServer&) = delete;
  WebServer& operator=(const WebServer&) = delete;

  [[nodiscard]] uint16_t port() const;

 private:
  class Door;
  class Visit;

  std::shared_ptr<Door> door_;
};

}  // namespace backline::controller
