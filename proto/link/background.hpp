// Work that blocks, done on a thread of its own, with its outcome brought back to an Asio thread.
#pragma once

#include <memory>
#include <optional>

#include "base/error.hpp"
#include "base/worker.hpp"
#include "proto/link/event_loop.hpp"

namespace backline {

class Background {
 public:
  using Then = std::function<void(const std::optional<Error>&)>;

  explicit Background(boost::asio::io_context& io) : io_(io) {}

  /// Jobs run in order. `then` gets what `work` threw, if anything. Destruction waits for the work that is left, and
  /// calls no more `then`.
  void run(Task work, Then then = {});

  /// Jobs whose `then` is still to come.
  [[nodiscard]] size_t waiting() const { return *waiting_; }

 private:
  boost::asio::io_context& io_;
  std::shared_ptr<size_t> waiting_ = std::make_shared<size_t>();
  Worker worker_;
};

}  // namespace backline
