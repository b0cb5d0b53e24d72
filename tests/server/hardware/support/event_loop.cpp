#include "tests/server/hardware/support/event_loop.hpp"

#include <utility>

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>

namespace backline::test {

EventLoop::EventLoop() : io_(std::make_shared<boost::asio::io_context>()) {}

bool EventLoop::runUntil(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
  io_->restart();
  const auto work = boost::asio::make_work_guard(*io_);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) {
      return false;
    }
    io_->run_one_for(std::chrono::milliseconds(5));
  }
  return true;
}

}  // namespace backline::test
