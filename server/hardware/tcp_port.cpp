// The hardware port: one peer on each TCP connection.
#include <arpa/inet.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#include <list>

#include "base/names.hpp"
#include "proto/tunnel/streams.hpp"
#include "server/hardware/ports.hpp"

namespace backline::hardware {
namespace {

using tunnel::ByteView;

/// Boards and clients both send something every second.
constexpr std::chrono::seconds kIdleTimeout{10};
constexpr int kSendBufferBytes = 4096;
/// Left to itself, the kernel would keep megabytes for each caller that floods.
constexpr int kReceiveBufferBytes = 16384;

/// Taken one to a turn of the loop, callers that come and go could queue up ahead of a board faster than they leave.
constexpr int kCallersPerTurn = 32;

/// What a Wi-Fi serial module can pass on to its UART.
constexpr int kModuleBaud = 115200;

void setOption(const Descriptor& socket, int level, int name, int value) {
  setsockopt(socket.get(), level, name, &value, sizeof value);
}

struct SocketAddress {
  sockaddr_storage storage{};
  socklen_t size = sizeof storage;

  sockaddr* get() { return reinterpret_cast<sockaddr*>(&storage); }

  /// An IPv4 address is given as such, even where it came in over IPv6.
  std::string host() {
    std::array<char, NI_MAXHOST> text{};
    getnameinfo(get(), size, text.data(), text.size(), nullptr, 0, NI_NUMERICHOST);
    const std::string name = text.data();
    constexpr std::string_view kMapped = "::ffff:";
    return name.starts_with(kMapped) && name.find('.') != std::string::npos ? name.substr(kMapped.size()) : name;
  }

  uint16_t port() {
    return ntohs(storage.ss_family == AF_INET6 ? reinterpret_cast<sockaddr_in6*>(get())->sin6_port
                                               : reinterpret_cast<sockaddr_in*>(get())->sin_port);
  }
};

Descriptor listenOn(const std::string& address, uint16_t port) {
  const addrinfo hints{.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (getaddrinfo(address.c_str(), std::to_string(port).c_str(), &hints, &found) != 0) {
    throw Error(Fault::kMalformed, "{} is not an address to listen on; use one such as 0.0.0.0", inQuotes(address));
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, freeaddrinfo);
  Descriptor door(socket(found->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  setOption(door, SOL_SOCKET, SO_REUSEADDR, 1);
  setOption(door, SOL_SOCKET, SO_RCVBUF, kReceiveBufferBytes);  // Callers inherit it, even while they queue.
  if (bind(door.get(), found->ai_addr, found->ai_addrlen) != 0 || listen(door.get(), SOMAXCONN) != 0) {
    const Fault fault = errno == EADDRINUSE ? Fault::kBusy : Fault::kLink;
    const std::string cause = systemCause();
    throw Error(fault, "cannot listen for hardware on {} port {} ({}); choose another with --hardware-port", address,
                port, cause);
  }
  return door;
}

class TcpPort final : public Port {
 public:
  TcpPort(boost::asio::io_context& io, Stage& stage, Descriptor door, bool trust_loopback)
      : io_(io), stage_(stage), trust_loopback_(trust_loopback), door_(std::move(door)) {}

  void tick(Instant now) override {
    if (!watch_) {
      watchDoor();
    }
    connections_.remove_if([now](Connection& connection) {
      connection.peer.tick(now);
      const bool idle = now - connection.peer.heardAt() > kIdleTimeout;
      if (idle) {
        connection.peer.drop();
      }
      return idle;
    });
  }

 private:
  struct Connection {
    Connection(TcpPort& port, Descriptor socket, const LinkInfo& link, Instant now)
        : stream(
              port.io_, std::move(socket), [this](ByteView bytes, Instant at) { receive(bytes, at); },
              [this, &port] { port.hangUp(*this); }),
          peer(port.stage_,
               {.link = link,
                .channel = {[this](ByteView bytes) { write(bytes); },
                            std::make_shared<tunnel::Pacer>(tunnel::bitsPerSecondAt(kModuleBaud))},
                .opened_at = now},
               now) {}

    /// Replies with one write, since a system call for each frame of a flood would hold up the presses of others.
    void receive(ByteView bytes, Instant now) {
      replies.emplace();
      peer.receive(bytes, now);
      if (!replies->empty()) {
        stream.write(*replies);
      }
      replies.reset();
    }

    void write(ByteView bytes) {
      if (replies) {
        replies->insert(replies->end(), bytes.begin(), bytes.end());
      } else {
        stream.write(bytes);
      }
    }

    std::optional<std::vector<uint8_t>> replies;  ///< During `receive`.
    tunnel::ByteStream stream;
    Peer peer;
  };

  void watchDoor() {
    if (Descriptor copy(fcntl(door_.get(), F_DUPFD_CLOEXEC, 0)); copy) {
      watch_.emplace(io_, std::move(copy), [this](int /*copy*/) { answerDoor(); });
    }
  }

  void answerDoor() {
    for (int count = 0; count < kCallersPerTurn; ++count) {
      SocketAddress caller;
      Descriptor socket(accept4(door_.get(), caller.get(), &caller.size, SOCK_NONBLOCK | SOCK_CLOEXEC));
      if (!socket) {
        if (errno != EAGAIN) {
          watch_.reset();  // Out of descriptors, say. Trying again at the next tick keeps that from spinning.
        }
        return;
      }
      if (makeRoom(connections_, kMaxTcpPeers)) {
        seat(std::move(socket), caller.host());
      }
    }
  }

  void seat(Descriptor socket, const std::string& host) {
    setOption(socket, IPPROTO_TCP, TCP_NODELAY, 1);
    setOption(socket, SOL_SOCKET, SO_SNDBUF, kSendBufferBytes);
    const bool trusted = trust_loopback_ && (host.starts_with("127.") || host == "::1");
    connections_.emplace_back(*this, std::move(socket),
                              LinkInfo{LinkInfo::Medium::kHardwareTcp, host, trusted, /*slow=*/true},
                              Instant::clock::now());
  }

  void hangUp(Connection& ended) {
    ended.peer.drop();
    connections_.remove_if([&ended](const Connection& connection) { return &connection == &ended; });
  }

  boost::asio::io_context& io_;
  Stage& stage_;
  bool trust_loopback_;
  Descriptor door_;
  std::optional<tunnel::Watch> watch_;
  std::list<Connection> connections_;  ///< Oldest first.
};

}  // namespace

std::unique_ptr<Port> makeTcpPort(boost::asio::io_context& io, Stage& stage, const HubOptions& options,
                                  uint16_t& bound_port) {
  Descriptor door = listenOn(options.listen_address, options.port.value_or(0));
  SocketAddress bound;
  getsockname(door.get(), bound.get(), &bound.size);
  bound_port = bound.port();
  return std::make_unique<TcpPort>(io, stage, std::move(door), options.trust_loopback);
}

}  // namespace backline::hardware
