// One direction of a bad radio link, in simulated time.
#pragma once

#include <map>
#include <random>
#include <vector>

#include "proto/tunnel/channel.hpp"

namespace backline::test {

/// Shares of all frames.
struct Weather {
  double lost = 0;
  double corrupted = 0;
  double duplicated = 0;
  double overtaken = 0;  ///< Up to 100 ms late.
  double very_late = 0;  ///< Up to the 4.8 s for which an XBee retries.
};

constexpr Weather kStorm{.lost = 0.2, .corrupted = 0.05, .duplicated = 0.05, .overtaken = 0.05, .very_late = 0.01};
constexpr Weather kBlackout{.lost = 1};

class LossyLink {
 public:
  explicit LossyLink(unsigned seed) : random_(seed) {}

  void send(tunnel::ByteView frame, tunnel::Instant now);

  /// What has arrived by `now`.
  std::vector<uint8_t> take(tunnel::Instant now);

  Weather weather;
  std::chrono::milliseconds delay{10};

 private:
  bool happens(double share) { return std::bernoulli_distribution(share)(random_); }
  int upTo(int most) { return std::uniform_int_distribution(0, most)(random_); }

  std::mt19937 random_;
  std::multimap<tunnel::Instant, std::vector<uint8_t>> on_air_;
};

}  // namespace backline::test
