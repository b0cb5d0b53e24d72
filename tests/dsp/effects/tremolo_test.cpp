#include "dsp/effects/tremolo.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include "tests/support/pedal.hpp"

namespace backline::test {
namespace {

StereoSignal tremoloGains(std::string_view settings, dsp::SampleRate rate = kTestRate) {
  return Pedal(dsp::Tremolo::kType, settings, rate).play(Signal(rate.frames({1}), 1));
}

TEST(Tremolo, FollowsARaisedCosineAtEveryRate) {
  for (const dsp::SampleRate rate : {dsp::kLowestRate, dsp::SampleRate(44100), dsp::kHighestRate}) {
    Signal expected = silence(1, rate);
    for (size_t frame = 0; frame < expected.size(); ++frame) {
      const double angle = 2 * std::numbers::pi * rate.cyclesPerSample({3.3}) * static_cast<double>(frame + 1);
      expected[frame] = static_cast<float>(0.4 * std::cos(angle) + 0.6);
    }
    EXPECT_LT(residualDb(leftOf(tremoloGains("rate_hz=3.3 depth=0.8", rate)), expected), -70);
  }
}

TEST(Tremolo, TroughIsOneMinusDepthOfThePeakInEveryShape) {
  for (const char* settings : {"depth=0.7", "depth=0.7 shape=0.5", "depth=0.7 shape=1"}) {
    const Signal level = leftOf(tremoloGains(settings));
    const auto [trough, peak] = std::minmax_element(level.begin(), level.end());
    EXPECT_NEAR(*peak, 1, 0.001);
    EXPECT_NEAR(*trough, 0.3, 0.001);
  }
}

TEST(Tremolo, SquareShapeChopsWithoutClicking) {
  const char* settings = "shape=1 depth=1 rate_hz=20";
  const Signal level = leftOf(tremoloGains(settings));
  EXPECT_LT(std::count_if(level.begin(), level.end(), [](float gain) { return gain > 0.1F && gain < 0.9F; }), 4800);
  EXPECT_LT(clickDb(leftOf(Pedal(dsp::Tremolo::kType, settings).play(sine(217, 1)))), -70);
}

TEST(Tremolo, FullSpreadPansFromSideToSide) {
  const StereoSignal gains = tremoloGains("depth=1 spread=1");
  EXPECT_LT(residualDb(mixed(leftOf(gains), rightOf(gains)), Signal(gains.size(), 1)), -80);
}

}  // namespace
}  // namespace backline::test
