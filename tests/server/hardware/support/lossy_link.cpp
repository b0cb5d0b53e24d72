#include "tests/server/hardware/support/lossy_link.hpp"

namespace backline::test {

void LossyLink::send(tunnel::ByteView frame, tunnel::Instant now) {
  if (frame.empty() || happens(weather.lost)) {
    return;
  }
  for (int copies = happens(weather.duplicated) ? 2 : 1; copies > 0; --copies) {
    std::vector<uint8_t> bytes(frame.begin(), frame.end());
    if (happens(weather.corrupted)) {
      const int last = static_cast<int>(bytes.size()) - 1;
      for (int errors = 1 + upTo(3); errors > 0; --errors) {
        bytes[upTo(last)] ^= 1 + upTo(254);
      }
      bytes.resize(happens(0.25) ? upTo(last) : bytes.size());
    }
    const int late_ms = (happens(weather.overtaken) ? upTo(100) : 0) + (happens(weather.very_late) ? upTo(4800) : 0);
    on_air_.emplace(now + delay + std::chrono::milliseconds(late_ms), std::move(bytes));
  }
}

std::vector<uint8_t> LossyLink::take(tunnel::Instant now) {
  std::vector<uint8_t> bytes;
  for (auto next = on_air_.begin(); next != on_air_.end() && next->first <= now; next = on_air_.erase(next)) {
    bytes.insert(bytes.end(), next->second.begin(), next->second.end());
  }
  return bytes;
}

}  // namespace backline::test
