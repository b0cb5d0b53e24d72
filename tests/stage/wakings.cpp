#include "tests/stage/wakings.hpp"

#include <thread>

#include "server/audio/realtime.hpp"

namespace backline::test {

std::future<std::vector<double>> lateWakings(std::chrono::seconds length) {
  return std::async(std::launch::async, [length] {
    std::vector<double> late;
    late.reserve(static_cast<size_t>(length / kPeriod));
    makeRealtime(pthread_self());
    const auto now = std::chrono::steady_clock::now;
    for (const auto end = now() + length; now() < end;) {
      const auto due = now() + kPeriod;
      std::this_thread::sleep_until(due);
      late.push_back(std::chrono::duration<double, std::milli>(now() - due).count());
    }
    return late;
  });
}

}  // namespace backline::test
