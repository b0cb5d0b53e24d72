// A real hub with a fake rig, and a client to dial it with.
#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>

#include "proto/link/event_loop.hpp"
#include "tests/server/hardware/support/fake_rig.hpp"

namespace backline::test {

class Hub : public testing::Test, protected EventLoop {
 protected:
  bool runUntil(const std::function<bool()>& done) { return EventLoop::runUntil(done, std::chrono::seconds(30)); }

  void open(const hardware::HubOptions& options) { hub.emplace(io(), rig, options); }

  [[nodiscard]] std::string address() const { return fmt::format("127.0.0.1:{}", hub->port()); }
  [[nodiscard]] bool logged(const std::string& line) const { return std::ranges::count(rig.log, line) > 0; }

  void dial(const Dialer& dialer) {
    replies.clear();
    failure.reset();
    client = dialer(io());
    client->start({.on_message = [this](std::string_view message) { replies.emplace_back(message); },
                   .on_closed = [this](const Error& error) { failure = error; }});
  }

  /// Of every value, so that it needs stuffing and escapes.
  static std::string bulkMessage(size_t size) {
    std::string message(size, '\0');
    std::iota(message.begin(), message.end(), '\0');
    return message;
  }

  FakeRig rig;
  std::optional<hardware::HardwareHub> hub;
  std::shared_ptr<MessageLink> client;
  std::vector<std::string> replies;
  std::optional<Error> failure;
};

}  // namespace backline::test
