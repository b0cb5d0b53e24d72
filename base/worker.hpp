// A thread for work that blocks, such as a disk or a driver, so that the thread that answers clients never does.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

namespace backline {

class Worker {
 public:
  Worker();

  /// Finishes the jobs that are waiting.
  ~Worker();
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  /// Jobs run in order, and must not throw.
  void run(std::function<void()> job);

 private:
  void work();

  std::mutex mutex_;
  std::condition_variable wake_;
  std::deque<std::function<void()>> jobs_;  // an empty one ends the thread
  std::thread thread_;
};

}  // namespace backline
