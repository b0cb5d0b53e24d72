// An io_context that a test runs until something has happened.
#pragma once

#include "proto/link/message_link.hpp"

namespace backline::test {

class EventLoop {
 public:
  EventLoop();

  boost::asio::io_context& io() { return *io_; }

  /// False if `condition` has not come true in 30 s.
  bool runUntil(const std::function<bool()>& condition);

 private:
  std::shared_ptr<boost::asio::io_context> io_;
};

}  // namespace backline::test
