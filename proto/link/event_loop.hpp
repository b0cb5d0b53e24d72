// The event loop, its timers and deferred calls, for files that should not pay for Asio's headers.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

namespace boost::asio {
class io_context;
}

namespace backline {

using Clock = std::chrono::steady_clock;
using Task = std::function<void()>;

/// Runs `task` on the thread of `io`. Safe from any thread.
void post(boost::asio::io_context& io, Task task);

/// Once it is cancelled, set again or destroyed, the earlier task is never called.
class Timer {
 public:
  explicit Timer(boost::asio::io_context& io);
  ~Timer();
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;

  void after(Clock::duration wait, Task task);
  void every(Clock::duration period, Task task);
  void cancel();

 private:
  struct Wait;

  boost::asio::io_context& io_;
  std::shared_ptr<Wait> wait_;
};

/// An `io_context`, and the few things that a program does with one.
class EventLoop {
 public:
  EventLoop();
  ~EventLoop();
  EventLoop(const EventLoop&) = delete;
  EventLoop& operator=(const EventLoop&) = delete;

  boost::asio::io_context& io();

  /// Runs until `done`, which is checked after every handler. Returns false if `limit` passes first.
  bool runUntil(const std::function<bool()>& done, Clock::duration limit = Clock::duration::max());

  /// Calls `task` on the loop at the first SIGINT or SIGTERM.
  void onInterrupt(Task task);

 private:
  struct Parts;

  std::unique_ptr<Parts> parts_;
};

}  // namespace backline
