#include "dsp/effects/flanger.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <string>
#include "tests/dsp/effects/probes.hpp"

namespace backline::test {
namespace {

TEST(Flanger, SweepsFrom1To10Milliseconds) {
  const Signal lags = leftOf(LagProbe(dsp::Flanger::kType, "mix=1 feedback=0 depth=1 rate_hz=2").next(1));
  const auto [shortest, longest] = std::minmax_element(lags.begin(), lags.end());
  EXPECT_NEAR(*shortest, 1, 0.01);
  EXPECT_NEAR(*longest, 10, 0.01);
  EXPECT_LT(residualDb(cut(lags, 0.5, 1), cut(lags, 0, 0.5)), -60);
}

TEST(Flanger, FullSpreadPutsTheRightSideHalfACycleAhead) {
  const StereoSignal lags = LagProbe(dsp::Flanger::kType, "mix=1 feedback=0 rate_hz=2 spread=1").next(1);
  EXPECT_LT(residualDb(cut(rightOf(lags), 0, 0.5), cut(leftOf(lags), 0.25, 0.75)), -60);
}

TEST(Flanger, AtRestItIsACombFilterWithFeedback) {
  for (const double feedback : {-0.8, 0.0, 0.8}) {
    for (const double hz : {250.0, 500.0, 1000.0, 1370.0}) {
      Pedal pedal(dsp::Flanger::kType, "depth=0 manual=0 feedback=" + std::to_string(feedback));
      const Signal output = cut(leftOf(pedal.play(sine(hz, 0.3, 0.05F))), 0.15, 0.3);
      const std::complex<double> late = std::polar(1.0, -2 * std::numbers::pi * hz * 0.001);
      const std::complex<double> wet = std::sqrt(1 - feedback * feedback) * late / (1.0 - feedback * late);
      EXPECT_NEAR(amplitudeAt(output, hz) / 0.05, std::abs(1.0 + wet) / std::numbers::sqrt2, 0.005)
          << feedback << ' ' << hz;
    }
  }
}

TEST(Flanger, IsEquallyLoudAtAnyFeedback) {
  const Signal input = noise(2, 0.1F);
  for (const char* settings : {"feedback=-0.9", "feedback=0", "feedback=0.9"}) {
    EXPECT_NEAR(levelDb(leftOf(Pedal(dsp::Flanger::kType, settings).play(input))), levelDb(input), 1.5) << settings;
  }
}

TEST(Flanger, ALoudNoteOnAResonanceStaysBelowFullScale) {
  Pedal pedal(dsp::Flanger::kType, "depth=0 manual=0 feedback=0.9");
  EXPECT_LT(peakOf(leftOf(pedal.play(sine(1000, 1, 0.5F)))), 1);
}

TEST(Flanger, ManualKnobBendsThePitchByAboutHalfASemitoneAtMost) {
  LagProbe probe(dsp::Flanger::kType, "mix=1 feedback=0 depth=0 manual=0");
  probe.pedal().set("manual", "1");
  const Signal lags = leftOf(probe.next(0.7));
  EXPECT_LT(peakOf(bendsOf(lags)), 55);
  EXPECT_NEAR(lags.back(), 10, 0.01);
}

}  // namespace
}  // namespace backline::test
