#include "dsp/engine/cost.hpp"

#include <array>
#include <chrono>
#include <random>

#include "dsp/core/denormals.hpp"

namespace backline::dsp {
namespace {

constexpr size_t kTrialBlocks = 9;
constexpr size_t kTrialFrames = 64;
constexpr unsigned kBlocksBetweenTimings = 13;  // prime, so that it does not fall in step with an effect's hop
constexpr float kCostSmoothing = 0.03F;
constexpr float kGreatestJump = 4;  // a longer time is more likely an interrupt than the effect

}  // namespace

void CostMeter::start(Effect& effect) {
  const FlushDenormals flush;
  std::minstd_rand random;
  std::uniform_real_distribution<float> noise(-0.1F, 0.1F);
  std::array<Frame, kTrialFrames> audio;
  std::array<float, kTrialBlocks> shares{};
  for (float& share : shares) {
    std::generate(audio.begin(), audio.end(), [&] { return Frame::both(noise(random)); });
    share = timed(effect, audio);
  }
  effect.reset();
  std::sort(shares.begin(), shares.end());
  share_ = shares[kTrialBlocks / 2];
  until_timed_ = kBlocksBetweenTimings;
}

void CostMeter::process(Effect& effect, StereoBlock audio) {
  if (until_timed_ == 0 || --until_timed_ > 0) {
    effect.process(audio);
    return;
  }
  until_timed_ = kBlocksBetweenTimings;
  const float now = std::min(timed(effect, audio), kGreatestJump * share() + 1e-4F);
  share_.store(std::lerp(share(), now, kCostSmoothing), std::memory_order_relaxed);
}

float CostMeter::timed(Effect& effect, StereoBlock audio) const {
  const auto start = std::chrono::steady_clock::now();
  effect.process(audio);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  return static_cast<float>(taken.count() * rate_.hz() / static_cast<double>(audio.size()));
}

}  // namespace backline::dsp
