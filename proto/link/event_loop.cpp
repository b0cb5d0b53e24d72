#include "proto/link/event_loop.hpp"

#include <csignal>
#include <optional>
#include <utility>

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>

namespace backline {

void post(boost::asio::io_context& io, Task task) { boost::asio::post(io, std::move(task)); }

struct Timer::Wait {
  boost::asio::steady_timer timer;
  Task task;
};

Timer::Timer(boost::asio::io_context& io) : io_(io) {}

Timer::~Timer() = default;

void Timer::after(Clock::duration wait, Task task) {
  wait_ = std::make_shared<Wait>(Wait{boost::asio::steady_timer(io_, wait), std::move(task)});
  wait_->timer.async_wait([weak = std::weak_ptr(wait_)](boost::system::error_code /*cancelled*/) {
    if (const auto due = weak.lock()) {
      due->task();
    }
  });
}

void Timer::every(Clock::duration period, Task task) {
  after(period, [this, period, task = std::move(task)] {
    every(period, task);
    task();
  });
}

void Timer::cancel() { wait_.reset(); }

struct EventLoop::Parts {
  boost::asio::io_context io{1};
  boost::asio::executor_work_guard<boost::asio::io_context::executor_type> work{io.get_executor()};
  std::optional<boost::asio::signal_set> signals;
};

EventLoop::EventLoop() : parts_(std::make_unique<Parts>()) {}

EventLoop::~EventLoop() = default;

boost::asio::io_context& EventLoop::io() { return parts_->io; }

bool EventLoop::runUntil(const std::function<bool()>& done, Clock::duration limit) {
  const Clock::time_point start = Clock::now();
  while (!done()) {
    const Clock::duration left = limit - (Clock::now() - start);
    if (left <= Clock::duration::zero()) {
      return false;
    }
    parts_->io.run_one_for(std::min<Clock::duration>(left, std::chrono::milliseconds(50)));
  }
  return true;
}

void EventLoop::onInterrupt(Task task) {
  parts_->signals.emplace(parts_->io, SIGINT, SIGTERM);
  parts_->signals->async_wait([task = std::move(task)](boost::system::error_code cancelled, int /*signal*/) {
    if (!cancelled) {
      task();
    }
  });
}

}  // namespace backline
