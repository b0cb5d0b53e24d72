#include "proto/link/tcp.hpp"

#include <poll.h>

#include <algorithm>
#include <array>
#include <utility>

#include <boost/asio/connect.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/write.hpp>

#include "base/names.hpp"
#include "base/text.hpp"
#include "proto/link/event_loop.hpp"
#include "proto/link/framing.hpp"
#include "proto/link/turns.hpp"

namespace backline {
namespace {

namespace asio = boost::asio;
using asio::ip::tcp;
using boost::system::error_code;

/// Small, so that a client that has stopped reading shows up as a backlog rather than as seconds of stale changes.
constexpr int kSendBufferBytes = 64 * 1024;

/// What a caller sent before it hung up is still carried out, but after the callers that wait for an answer.
constexpr double kDepartedDebtS = 0.1;

asio::ip::address plainAddress(const asio::ip::address& address) {
  const bool mapped = address.is_v6() && address.to_v6().is_v4_mapped();
  return mapped ? asio::ip::make_address_v4(asio::ip::v4_mapped, address.to_v6()) : address;
}

// NOLINTBEGIN(misc-no-recursion): each handler starts the next operation, and the stack does not grow.
class TcpLink final : public MessageLink, public std::enable_shared_from_this<TcpLink> {
 public:
  TcpLink(asio::io_context& io, tcp::socket socket, LinkInfo info, size_t max_message_bytes)
      : io_(io), socket_(std::move(socket)), resolver_(io), info_(std::move(info)), unframer_(max_message_bytes) {}

  void connect(const HostPort& server) {
    const auto connected = [self = shared_from_this()](error_code failure, const tcp::endpoint& /*server*/) {
      failure ? self->failToConnect(failure) : self->begin();
    };
    const auto resolved = [self = shared_from_this(), connected](error_code failure, const auto& endpoints) {
      if (failure || self->closed_) {
        self->failToConnect(failure);
      } else {
        asio::async_connect(self->socket_, endpoints, connected);
      }
    };
    resolver_.async_resolve(server.host, std::to_string(server.port), tcp::resolver::numeric_service, resolved);
  }

  /// Without this, or once the turns have gone, it reads as fast as it can.
  void takeTurns(const std::shared_ptr<Turns>& turns) {
    turns_ = turns;
    account_ = turns->newAccount();
  }

  void start(Handlers handlers) override {
    handlers_ = std::move(handlers);
    if (socket_.is_open()) {
      post(io_, [self = shared_from_this()] { self->begin(); });
    }
  }

  void send(std::string message, Lane /*lane*/) override {
    if (!closed_) {
      appendFramed(queued_, message);
      write();
    }
  }

  [[nodiscard]] size_t backlog() const override { return queued_.size() + writing_.size(); }

  void favour() override { account_.favour(); }

  bool hungUp() override {
    pollfd peer{.fd = socket_.native_handle(), .events = POLLRDHUP};
    return poll(&peer, 1, 0) > 0;
  }

  void close() override {
    closed_ = true;
    error_code ignored;
    resolver_.cancel();
    socket_.close(ignored);
    // One of the handlers may be running.
    post(io_, [self = shared_from_this()] { self->handlers_ = {}; });
    if (const std::shared_ptr<Turns> turns = turns_.lock()) {
      turns->leave(account_);
    }
  }

  [[nodiscard]] const LinkInfo& info() const override { return info_; }

 private:
  void begin() {
    error_code ignored;
    socket_.set_option(tcp::no_delay(true), ignored);
    socket_.set_option(tcp::socket::send_buffer_size(kSendBufferBytes), ignored);
    socket_.non_blocking(true, ignored);
    up_ = true;
    write();
    deliverSoon();
  }

  void deliverSoon() {
    if (closed_) {
      return;
    }
    Task turn = [self = shared_from_this()] { self->deliver(); };
    const std::shared_ptr<Turns> turns = turns_.lock();
    turns ? turns->wait(account_, std::move(turn)) : post(io_, std::move(turn));
  }

  /// One message a turn, so that a flood from this peer cannot hold up a press from another.
  void deliver() {
    if (closed_) {
      return;
    }
    if (!turns_.expired() && !std::exchange(looked_for_, true) && hungUp()) {
      account_.charge(kDepartedDebtS, Clock::now());
      deliverSoon();
      return;
    }
    std::optional<std::string_view> message;
    try {
      message = unframer_.next();
    } catch (const Error& error) {
      fail(error);
      return;
    }
    if (message) {
      handlers_.on_message(*message);
      deliverSoon();
      return;
    }
    socket_.async_read_some(asio::buffer(incoming_), [self = shared_from_this()](error_code failure, size_t bytes) {
      self->unframer_.add({self->incoming_.data(), bytes});
      if (failure) {
        self->lose(failure);
      } else {
        self->turns_.expired() ? self->deliver() : self->deliverSoon();
      }
    });
  }

  void write() {
    if (!up_ || !writing_.empty()) {
      return;
    }
    // What the socket takes at once is no backlog. An error comes back again from the read that is under way.
    error_code ignored;
    queued_.erase(0, socket_.write_some(asio::buffer(queued_), ignored));
    if (queued_.empty()) {
      return;
    }
    writing_ = std::exchange(queued_, {});
    asio::async_write(socket_, asio::buffer(writing_), [self = shared_from_this()](error_code failure, size_t /*all*/) {
      self->writing_ = {};
      if (failure) {
        return;
      }
      self->write();
      if (!self->closed_ && self->backlog() == 0) {
        self->handlers_.on_drained();
      }
    });
  }

  void failToConnect(error_code failure) {
    fail(Error(Fault::kLink, "cannot reach a rig at {}: {}; start one with \"backline serve\", or check the address",
               info_.address, failure.message()));
  }

  void lose(error_code failure) {
    fail(Error(Fault::kLink, "the link to {} has closed ({})", info_.address, failure.message()));
  }

  void fail(const Error& error) {
    if (!closed_) {
      handlers_.on_closed(error);  // may still send a last word
      close();
    }
  }

  asio::io_context& io_;
  tcp::socket socket_;
  tcp::resolver resolver_;
  LinkInfo info_;
  Handlers handlers_;
  Unframer unframer_;
  std::weak_ptr<Turns> turns_;
  Turns::Account account_;
  std::array<char, 8192> incoming_{};
  std::string queued_;
  std::string writing_;
  bool looked_for_ = false;
  bool up_ = false;
  bool closed_ = false;
};

}  // namespace

class TcpListener::Acceptor : public std::enable_shared_from_this<Acceptor> {
 public:
  Acceptor(asio::io_context& io, tcp::acceptor acceptor)
      : io_(io), acceptor_(std::move(acceptor)), retry_(io), turns_(std::make_shared<Turns>(io)) {}

  void accept(const OnLink& on_link) {
    acceptor_.async_accept([weak = weak_from_this(), on_link](error_code failure, tcp::socket socket) {
      const auto self = weak.lock();
      if (!self) {
        return;
      }
      if (failure) {  // out of file descriptors, most likely: trying again at once would spin
        self->retry_.after(std::chrono::milliseconds(100), [raw = self.get(), on_link] { raw->accept(on_link); });
        return;
      }
      if (const asio::ip::address peer = plainAddress(socket.remote_endpoint(failure).address()); !failure) {
        LinkInfo info{.address = peer.to_string(), .trusted = peer.is_loopback()};
        auto link = std::make_shared<TcpLink>(self->io_, std::move(socket), std::move(info), kMaxRequestBytes);
        link->takeTurns(self->turns_);
        on_link(std::move(link));
      }
      self->accept(on_link);  // at once, or a client would queue in the kernel behind every caller of a flood
    });
  }

  [[nodiscard]] uint16_t port() const { return acceptor_.local_endpoint().port(); }
  int descriptor() { return acceptor_.native_handle(); }

 private:
  asio::io_context& io_;
  tcp::acceptor acceptor_;
  Timer retry_;
  std::shared_ptr<Turns> turns_;
};
// NOLINTEND(misc-no-recursion)

TcpListener::TcpListener(asio::io_context& io, const HostPort& address) {
  error_code failure;
  const asio::ip::address ip =
      asio::ip::make_address(address.host == "localhost" ? "127.0.0.1" : address.host, failure);
  if (failure) {
    throw Error(Fault::kLink, "cannot listen on {}: it is not an IP address; try 127.0.0.1", inQuotes(address.host));
  }
  try {
    acceptor_ = std::make_shared<Acceptor>(io, tcp::acceptor(io, tcp::endpoint(ip, address.port)));
  } catch (const boost::system::system_error& error) {
    if (error.code() == asio::error::address_in_use) {
      throw Error(Fault::kBusy, "port {} is in use; stop the program that has it, or choose another with --port",
                  address.port);
    }
    throw Error(Fault::kLink, "cannot listen on {}: {}; check --listen and --port", address.text(),
                error.code().message());
  }
}

TcpListener::TcpListener(asio::io_context& io, int descriptor) {
  sockaddr_storage address{};
  socklen_t size = sizeof address;
  getsockname(descriptor, reinterpret_cast<sockaddr*>(&address), &size);
  acceptor_ = std::make_shared<Acceptor>(
      io, tcp::acceptor(io, address.ss_family == AF_INET6 ? tcp::v6() : tcp::v4(), descriptor));
}

TcpListener::~TcpListener() = default;

int TcpListener::duplicate() const { return dup(acceptor_->descriptor()); }

void TcpListener::start(const OnLink& on_link) { acceptor_->accept(on_link); }

uint16_t TcpListener::port() const { return acceptor_->port(); }

Dialer tcpDialer(HostPort server) {
  return [server = std::move(server)](asio::io_context& io) {
    auto link =
        std::make_shared<TcpLink>(io, tcp::socket(io), LinkInfo{.address = server.text()}, kMaxServerMessageBytes);
    link->connect(server);
    return link;
  };
}

HostPort HostPort::parse(std::string_view text, uint16_t default_port) {
  HostPort result{.port = default_port};
  const size_t colon = text.rfind(':');
  const bool bare_v6 = !text.starts_with('[') && std::count(text.begin(), text.end(), ':') > 1;
  if (colon != std::string_view::npos && !bare_v6 && !text.ends_with(']')) {
    result.port = static_cast<uint16_t>(parseInteger(text.substr(colon + 1), "the server's port", 1, UINT16_MAX));
    text = text.substr(0, colon);
  }
  result.host = text.starts_with('[') && text.ends_with(']') ? text.substr(1, text.size() - 2) : text;
  if (result.host.empty()) {
    result.host = "127.0.0.1";
  }
  return result;
}

std::string HostPort::text() const {
  return host.find(':') == std::string::npos ? fmt::format("{}:{}", host, port) : fmt::format("[{}]:{}", host, port);
}

}  // namespace backline
