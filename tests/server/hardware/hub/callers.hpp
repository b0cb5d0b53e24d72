// Raw connections to a hub's port on loopback.
#pragma once

#include <arpa/inet.h>
#include <gtest/gtest.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

#include "base/descriptor.hpp"

namespace backline::test {

/// From 127.0.0.`host`. Neither this nor a call on the socket waits, since the hub runs on the same thread.
inline Descriptor connectToLoopback(uint16_t port, uint32_t host = 1) {
  Descriptor caller(socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  const int on = 1;
  setsockopt(caller.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  setsockopt(caller.get(), IPPROTO_IP, IP_BIND_ADDRESS_NO_PORT, &on, sizeof on);
  const sockaddr_in source{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK - 1 + host)}};
  const sockaddr_in target{.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  EXPECT_EQ(bind(caller.get(), reinterpret_cast<const sockaddr*>(&source), sizeof source), 0);
  EXPECT_TRUE(connect(caller.get(), reinterpret_cast<const sockaddr*>(&target), sizeof target) == 0 ||
              errno == EINPROGRESS);
  return caller;
}

inline bool hungUp(const Descriptor& caller) {
  pollfd state{.fd = caller.get(), .events = POLLRDHUP};
  return poll(&state, 1, 0) > 0;
}

}  // namespace backline::test
