#include "server/audio/round_trip.hpp"

#include <numeric>
#include <random>

namespace backline {
namespace {

constexpr size_t kBurstFrames = 1024;
constexpr float kBurstLevel = 0.1F;
constexpr double kLeastLikeness = 0.4;  // unrelated sound reaches about 0.15

}  // namespace

RoundTrip::RoundTrip(dsp::SampleRate rate)
    : burst_(kBurstFrames), heard_(kBurstFrames + rate.frames(kLongestRoundTrip)) {
  std::mt19937 random;
  std::generate(burst_.begin(), burst_.end(), [&] { return random() % 2 == 0 ? kBurstLevel : -kBurstLevel; });
}

float RoundTrip::next(float input) {
  const size_t position = position_.load(std::memory_order_acquire);
  if (position == heard_.size()) {
    return 0;
  }
  heard_[position] = input;
  position_.store(position + 1, std::memory_order_release);
  return position < burst_.size() ? burst_[position] : 0;
}

std::optional<size_t> RoundTrip::measure() {
  const auto dot = [](const float* a, const float* b) { return std::inner_product(a, a + kBurstFrames, b, 0.0); };
  size_t best = 0;
  double strongest = 0;
  for (size_t lag = 0; lag + kBurstFrames <= heard_.size(); ++lag) {
    if (const double match = std::abs(dot(burst_.data(), &heard_[lag])); match > strongest) {  // a cable may invert
      strongest = match;
      best = lag;
    }
  }
  const double most = std::sqrt(dot(burst_.data(), burst_.data()) * dot(&heard_[best], &heard_[best]));
  position_.store(0, std::memory_order_release);
  return strongest > kLeastLikeness * most ? std::optional(best) : std::nullopt;
}

}  // namespace backline
