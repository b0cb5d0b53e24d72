#include "base/worker.hpp"

namespace backline {

Worker::Worker() : thread_([this] { work(); }) {}

Worker::~Worker() {
  run({});
  thread_.join();
}

void Worker::run(std::function<void()> job) {
  const std::lock_guard lock(mutex_);
  jobs_.push_back(std::move(job));
  wake_.notify_one();
}

void Worker::work() {
  for (;;) {
    std::unique_lock lock(mutex_);
    wake_.wait(lock, [this] { return !jobs_.empty(); });
    const std::function<void()> job = std::move(jobs_.front());
    jobs_.pop_front();
    lock.unlock();
    if (!job) {
      return;
    }
    job();
  }
}

}  // namespace backline
