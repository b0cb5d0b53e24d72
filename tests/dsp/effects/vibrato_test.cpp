#include "dsp/effects/vibrato.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include "tests/dsp/effects/probes.hpp"

namespace backline::test {
namespace {

TEST(Vibrato, BendsByItsDepthAtEveryRateAndInBothWaves) {
  for (const std::string wave : {"sine", "triangle"}) {
    for (const char* rate : {"1", "5", "12"}) {
      LagProbe probe(dsp::Vibrato::kType, "depth_cents=40 wave=" + wave + " rate_hz=" + rate);
      const Signal cents = bendsOf(leftOf(probe.next(1)));
      const auto [flat, sharp] = std::minmax_element(cents.begin(), cents.end());
      EXPECT_NEAR(*flat, -40, 1.2);
      EXPECT_NEAR(*sharp, 40, 1.2);
      // A triangle's speed is a square wave, so it spends all its time at the extremes.
      EXPECT_NEAR(peakDb(cents) - levelDb(cents), wave == "sine" ? 3 : 0, 0.4);
    }
  }
}

TEST(Vibrato, WaversAtItsRate) {
  const Signal lags = leftOf(LagProbe(dsp::Vibrato::kType, "rate_hz=7").next(1));
  EXPECT_NEAR(amplitudeAt(lags, 7), peakOf(lags) / 2, 0.02);
}

TEST(Vibrato, LagsNoMoreThanItsDepthDemands) {
  const Signal lags = leftOf(LagProbe(dsp::Vibrato::kType, "").next(0.4));
  EXPECT_LT(*std::min_element(lags.begin(), lags.end()), 0.025);
  EXPECT_LT(peakOf(lags), 0.8);
}

TEST(Vibrato, IsTheSameOnBothSides) {
  const StereoSignal output = Pedal(dsp::Vibrato::kType).play(noise(0.3, 0.1F));
  EXPECT_TRUE(leftOf(output) == rightOf(output));
}

TEST(Vibrato, RateKnobDoesNotThrowThePitch) {
  LagProbe probe(dsp::Vibrato::kType, "rate_hz=1 depth_cents=100");
  probe.next(0.45);
  probe.pedal().set("rate_hz", "12");
  EXPECT_LT(peakOf(bendsOf(leftOf(probe.next(1.2)))), 150);
}

}  // namespace
}  // namespace backline::test
