#include "dsp/effects/gate.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include "tests/support/pedal.hpp"

namespace backline::test {
namespace {

/// The gate's gain at each frame of `input`, which is never zero.
Signal gateGains(std::string_view settings, const Signal& input, dsp::SampleRate rate = kTestRate) {
  Signal gains = leftOf(Pedal(dsp::Gate::kType, settings, rate).play(input));
  std::transform(gains.begin(), gains.end(), input.begin(), gains.begin(), std::divides{});
  return gains;
}

Signal steady(double seconds, double level_db, dsp::SampleRate rate = kTestRate) {
  Signal signal(rate.frames({seconds}), dsp::Decibels{level_db}.gain());
  return signal;
}

double msUntilBelow(const Signal& gains, float gain, dsp::SampleRate rate) {
  const auto below = std::find_if(gains.begin(), gains.end(), [&](float value) { return value < gain; });
  return 1000 * static_cast<double>(below - gains.begin()) / rate.hz();
}

TEST(Gate, PassesALowENoteUntouchedAndThenSilencesTheHiss) {
  const Signal input = mixed(noise(2, 0.0005F), sine(82.4, 0.5));
  const Signal output = leftOf(Pedal(dsp::Gate::kType, "threshold_db=-45").play(input));
  EXPECT_TRUE(cut(output, 0.05, 0.5) == cut(input, 0.05, 0.5));
  EXPECT_TRUE(cut(output, 1, 2) == silence(1));
}

TEST(Gate, OpensForASineThatPeaksAtTheThreshold) {
  const auto level_of = [](double peak_db) {
    return peakDb(
        leftOf(Pedal(dsp::Gate::kType, "threshold_db=-40").play(sine(400, 0.3, dsp::Decibels{peak_db}.gain()))));
  };
  EXPECT_NEAR(level_of(-39.8), -39.8, 0.01);
  EXPECT_LT(level_of(-40.2), -150);
}

TEST(Gate, LetsAPickThroughWithinThreeMilliseconds) {
  const Signal gains = gateGains("", joined(steady(0.1, -100), steady(0.1, -20)));
  EXPECT_EQ(gains[kTestRate.frames({0.099})], 0);
  EXPECT_GT(gains[kTestRate.frames({0.103})], 0.95);
}

TEST(Gate, StaysOpenForANoteThatFadesWithinTheHysteresis) {
  const Signal input = joined(steady(0.1, -20), steady(1, -50));  // 6 dB below the mean that opens it
  EXPECT_EQ(gateGains("threshold_db=-40 hysteresis_db=7", input).back(), 1);
  EXPECT_EQ(gateGains("threshold_db=-40 hysteresis_db=5", input).back(), 0);
}

TEST(Gate, HoldsAndThenFallsExponentiallyAtEveryRate) {
  for (const dsp::SampleRate rate : {dsp::kLowestRate, kTestRate, dsp::kHighestRate}) {
    const Signal input = joined(steady(0.1, -10, rate), steady(0.6, -100, rate));
    const Signal gains = cut(gateGains("hold_ms=100 release_ms=300", input, rate), 0.1, 0.7, rate);
    constexpr double kClosesAtMs = 10 + 100 + 1;  // the window, the hold and the rounding
    EXPECT_NEAR(msUntilBelow(gains, 0.99F, rate), kClosesAtMs, 1);
    EXPECT_NEAR(msUntilBelow(gains, 0.1F, rate), kClosesAtMs + 100, 1);
    EXPECT_NEAR(msUntilBelow(gains, 0.001F, rate), kClosesAtMs + 300, 1);
  }
}

TEST(Gate, ClosesOnceOnAFadingLowNote) {
  Signal input = sine(61.7, 3);  // a seven-string's low B, whose cycle is longer than the window
  for (size_t frame = 0; frame < input.size(); ++frame) {
    input[frame] = input[frame] * dsp::Decibels{-25 * static_cast<double>(frame) / kTestRate.hz()}.gain() + 1e-9F;
  }
  const Signal gains = cut(gateGains("hold_ms=0", input), 0.1, 3);
  EXPECT_TRUE(
      std::is_sorted(gains.begin(), gains.end(), [](float later, float earlier) { return later > earlier + 1e-6F; }));
  EXPECT_EQ(gains.back(), 0);
}

}  // namespace
}  // namespace backline::test
