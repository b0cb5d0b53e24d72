#include "tests/stage/raw_client.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>

#include "tests/stage/process.hpp"

namespace backline::test {

RawClient::RawClient(uint16_t port, bool small_window) : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  const timeval patience{kPatience.count(), 0};
  setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  setsockopt(socket_, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
  const int on = 1;
  setsockopt(socket_, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  if (const int bytes = 4096; small_window) {
    setsockopt(socket_, SOL_SOCKET, SO_RCVBUF, &bytes, sizeof bytes);
  }
  const sockaddr_in address{.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  if (connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    close(socket_);
    throw std::runtime_error("cannot connect");
  }
}

RawClient::~RawClient() { close(socket_); }

bool RawClient::sendBytes(std::string_view bytes) const {
  return ::send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL) == static_cast<ssize_t>(bytes.size());
}

bool RawClient::send(const pb::Request& request) const {
  std::string bytes;
  appendFramed(bytes, request.SerializeAsString());
  return sendBytes(bytes);
}

bool RawClient::sayHello() const {
  pb::Request request;
  request.set_id(1);
  request.mutable_hello()->set_protocol(kProtocolVersion);
  return send(request);
}

std::optional<pb::ServerMessage> RawClient::next() {
  for (std::array<char, 4096> bytes{};;) {
    if (const std::optional<std::string_view> encoded = unframer_.next()) {
      pb::ServerMessage message;
      message.ParseFromArray(encoded->data(), static_cast<int>(encoded->size()));
      return message;
    }
    const ssize_t count = recv(socket_, bytes.data(), bytes.size(), 0);
    if (count <= 0) {
      return std::nullopt;
    }
    unframer_.add({bytes.data(), static_cast<size_t>(count)});
  }
}

std::string RawClient::drain() const {
  std::string bytes(4096, '\0');
  bytes.resize(static_cast<size_t>(std::max<ssize_t>(0, recv(socket_, bytes.data(), bytes.size(), MSG_DONTWAIT))));
  return bytes;
}

pb::Reply RawClient::nextReply() {
  while (const std::optional<pb::ServerMessage> message = next()) {
    if (message->has_reply()) {
      return message->reply();
    }
  }
  return failureReply(Error(Fault::kLink, "hung up"));
}

}  // namespace backline::test
