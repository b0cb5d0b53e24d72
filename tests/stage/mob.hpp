// Sixty-four clients that flood, stall, vanish and send garbage, until it is destroyed or a minute has passed.
#pragma once

#include <atomic>
#include <cstdint>
#include <thread>
#include <vector>

namespace backline::test {

class Mob {
 public:
  explicit Mob(uint16_t port);

  [[nodiscard]] uint64_t messagesSent() const { return sent_; }

 private:
  void misbehave(const std::stop_token& stop, uint16_t port, int habit);

  std::atomic<uint64_t> sent_ = 0;
  std::vector<std::jthread> threads_;
};

}  // namespace backline::test
