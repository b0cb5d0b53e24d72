#include "controller-app/web/sockets.hpp"

#include <deque>
#include <utility>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ip/v6_only.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/websocket/stream.hpp>

#include "base/names.hpp"
#include "proto/link/event_loop.hpp"

namespace backline::controller {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
using asio::ip::tcp;
using Failure = boost::system::error_code;

// One handler type for every operation, so that each of Beast's templates is compiled once.
using Step = std::function<void(const Failure&, size_t)>;

constexpr size_t kMaxOpeningVisits = 64;  // beyond it the oldest makes room, so idle connections lock nobody out
constexpr auto kLongestOpening = std::chrono::seconds(10);
constexpr auto kLongestParting = std::chrono::seconds(1);
constexpr auto kAcceptPause = std::chrono::milliseconds(100);

std::string httpText(const WebResponse& response) {
  return fmt::format(
      "HTTP/1.1 {}\r\nContent-Type: {}\r\nContent-Length: {}\r\nConnection: close\r\nCache-Control: no-cache\r\n"
      "X-Content-Type-Options: nosniff\r\nReferrer-Policy: no-referrer\r\n"
      "Content-Security-Policy: default-src 'self'; connect-src 'self' ws: wss:; frame-ancestors 'none'\r\n\r\n{}",
      response.status, response.type, response.body.size(), response.body);
}

std::string addressText(const asio::ip::address& address) {
  const std::string text = address.to_string();
  return text.starts_with("::ffff:") ? text.substr(7) : text;
}

}  // namespace

/// One connection: a single request and its answer, or a socket.
class WebServer::Visit final : public WebSocket, public std::enable_shared_from_this<Visit> {
 public:
  Visit(asio::io_context& io, tcp::socket socket) : stream_(std::move(socket)), deadline_(io) {}

  void open(const std::weak_ptr<WebServer::Handlers>& site) {
    deadline_.after(kLongestOpening, [this] { drop(); });
    beast::http::async_read(stream_.next_layer(), buffer_, request_, then([this, site] {
                              if (const auto handlers = site.lock()) {
                                answer(handlers);
                              }
                            }));
  }

  [[nodiscard]] bool isSocket() const { return is_socket_; }

  void drop() {
    Failure ignored;
    stream_.next_layer().close(ignored);
  }

  void start(WebSocket::Handlers handlers) override {
    handlers_ = std::move(handlers);
    read();
  }

  void send(std::string message, bool binary) override {
    outbox_.emplace_back(std::move(message), binary);
    if (outbox_.size() == 1) {
      write();
    }
  }

  [[nodiscard]] size_t waitingMessages() const override { return outbox_.size(); }

  void close() override {
    closed_ = true;
    deadline_.after(kLongestParting, [this] { drop(); });
  }

 private:
  Step then(Task next) {
    return [self = shared_from_this(), next = std::move(next)](const Failure& failure, size_t /*bytes*/) {
      failure ? self->fail() : next();
    };
  }

  void fail() {
    drop();
    if (!std::exchange(closed_, true) && handlers_.on_closed) {
      handlers_.on_closed();
    }
  }

  void answer(const std::shared_ptr<WebServer::Handlers>& site) {
    Failure ignored;
    stream_.next_layer().set_option(tcp::no_delay(true), ignored);
    const std::string target(request_.target());
    const WebRequest request{target.substr(0, target.find('?')), std::string(request_[beast::http::field::host]),
                             std::string(request_[beast::http::field::origin]),
                             addressText(stream_.next_layer().remote_endpoint(ignored).address()),
                             beast::websocket::is_upgrade(request_)};
    const auto response = request_.method() == beast::http::verb::get
                              ? site->answer(request)
                              : WebResponse{"405 Method Not Allowed", "text/plain", "Only GET is served.\n"};
    if (response) {
      reply_ = httpText(*response);
      asio::async_write(stream_.next_layer(), asio::buffer(reply_), then([this] { drop(); }));
      return;
    }
    stream_.read_message_max(kMaxSocketMessageBytes);
    stream_.auto_fragment(false);
    const Step accepted = then([this, request, weak = std::weak_ptr(site)] {
      is_socket_ = true;
      deadline_.cancel();
      if (const auto handlers = weak.lock()) {
        handlers->on_socket(request, shared_from_this());
      }
    });
    stream_.async_accept(request_, [accepted](const Failure& failure) { accepted(failure, 0); });
  }

  void read() {
    buffer_.clear();
    stream_.async_read(buffer_, then([this] {
                         if (!closed_) {
                           handlers_.on_message({static_cast<const char*>(buffer_.data().data()), buffer_.size()},
                                                stream_.got_binary());
                         }
                         read();
                       }));
  }

  void write() {
    stream_.binary(outbox_.front().second);
    stream_.async_write(asio::buffer(outbox_.front().first), then([this] {
                          outbox_.pop_front();
                          if (!outbox_.empty()) {
                            write();
                          }
                        }));
  }

  beast::websocket::stream<tcp::socket, false> stream_;
  beast::flat_buffer buffer_;
  beast::http::request<beast::http::empty_body> request_;
  std::string reply_;
  std::deque<std::pair<std::string, bool>> outbox_;
  WebSocket::Handlers handlers_;
  Timer deadline_;
  bool is_socket_ = false;
  bool closed_ = false;
};

class WebServer::Door : public std::enable_shared_from_this<Door> {
 public:
  Door(asio::io_context& io, Handlers handlers)
      : io_(io), acceptor_(io), pause_(io), site_(std::make_shared<Handlers>(std::move(handlers))) {}

  Failure listen(const std::string& host, uint16_t port) {
    try {
      const tcp::endpoint endpoint(asio::ip::make_address(host == "localhost" ? "127.0.0.1" : host), port);
      acceptor_ = tcp::acceptor(io_, endpoint.protocol());
      acceptor_.set_option(tcp::acceptor::reuse_address(true));
      if (endpoint.address().is_v6()) {
        acceptor_.set_option(asio::ip::v6_only(false));
      }
      acceptor_.bind(endpoint);
      acceptor_.listen();
      return {};
    } catch (const boost::system::system_error& error) {
      return error.code();
    }
  }

  void accept() {
    acceptor_.async_accept([weak = weak_from_this()](const Failure& failure, tcp::socket socket) {
      if (const auto self = weak.lock(); self && failure) {  // out of descriptors, say
        self->pause_.after(kAcceptPause, [door = self.get()] { door->accept(); });
      } else if (self) {
        self->admit(std::move(socket));
      }
    });
  }

  [[nodiscard]] uint16_t port() const { return acceptor_.local_endpoint().port(); }

 private:
  void admit(tcp::socket socket) {
    std::erase_if(opening_, [](const auto& visit) { return visit.expired() || visit.lock()->isSocket(); });
    if (opening_.size() >= kMaxOpeningVisits) {
      opening_.front().lock()->drop();
      opening_.pop_front();
    }
    const auto visit = std::make_shared<Visit>(io_, std::move(socket));
    opening_.push_back(visit);
    visit->open(site_);
    pause_.after({}, [this] { accept(); });
  }

  asio::io_context& io_;
  tcp::acceptor acceptor_;
  Timer pause_;
  std::shared_ptr<Handlers> site_;
  std::deque<std::weak_ptr<Visit>> opening_;
};

WebServer::WebServer(asio::io_context& io, const HostPort& address, Handlers handlers)
    : door_(std::make_shared<Door>(io, std::move(handlers))) {
  Failure failure = door_->listen(address.host.empty() ? "::" : address.host, address.port);
  if (failure && address.host.empty()) {  // a machine without IPv6
    failure = door_->listen("0.0.0.0", address.port);
  }
  if (failure) {
    throw Error(Fault::kLink,
                "cannot serve browsers on port {} of {}: {}; choose another --web port or --listen address",
                address.port, address.host.empty() ? "this machine" : inQuotes(address.host), failure.message());
  }
  door_->accept();
}

WebServer::~WebServer() = default;

uint16_t WebServer::port() const { return door_->port(); }

}  // namespace backline::controller
