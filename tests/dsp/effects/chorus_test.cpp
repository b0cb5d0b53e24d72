#include "dsp/effects/chorus.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include "tests/dsp/effects/probes.hpp"

namespace backline::test {
namespace {

/// The lags in milliseconds at which `side` answers an impulse that it got at its start.
std::vector<double> voiceLagsMs(const Signal& side) {
  std::vector<double> lags;
  for (size_t frame = 1; frame + 1 < side.size(); ++frame) {
    if (side[frame] > 0.05F && side[frame] > side[frame - 1] && side[frame] >= side[frame + 1]) {
      lags.push_back(1000 * static_cast<double>(frame) / kTestRate.hz());
    }
  }
  return lags;
}

TEST(Chorus, ThreeVoicesSweepBetween20And30MillisecondsOutOfStep) {
  Pedal pedal(dsp::Chorus::kType, "mix=1 depth=1 rate_hz=0.25");
  pedal.play(silence(0.04));
  std::vector<double> all;
  for (int probe = 0; probe < 100; ++probe) {
    const std::vector<double> lags = voiceLagsMs(leftOf(pedal.play(impulseThenSilence(0.04))));
    all.insert(all.end(), lags.begin(), lags.end());
    if (lags.size() == 3) {  // a third of a cycle apart, their drifts cancel
      EXPECT_NEAR(std::accumulate(lags.begin(), lags.end(), 0.0) / 3, 24.8, 0.05);
    }
  }
  ASSERT_NEAR(static_cast<double>(all.size()), 300, 5);  // now and then two voices cross
  EXPECT_NEAR(*std::min_element(all.begin(), all.end()), 20, 0.05);
  EXPECT_NEAR(*std::max_element(all.begin(), all.end()), 30, 0.05);
}

TEST(Chorus, SidesDifferButDoNotCancelInMono) {
  const StereoSignal wet = Pedal(dsp::Chorus::kType, "mix=1").play(noise(2, 0.1F));
  EXPECT_NEAR(residualDb(leftOf(wet), rightOf(wet)), 3, 0.5);
  EXPECT_NEAR(levelDb(mixed(leftOf(wet), rightOf(wet))) - levelDb(leftOf(wet)), 3, 0.5);
}

TEST(Chorus, VoicesEnterSoftlyWhenItStartsInTheMiddleOfANote) {
  const Signal note = cut(sine(217, 0.4), 0.1013, 0.4);
  EXPECT_LT(clickDb(leftOf(Pedal(dsp::Chorus::kType, "mix=1").play(note))), -70);
}

}  // namespace
}  // namespace backline::test
