#include "dsp/effects/eq.hpp"

#include <gtest/gtest.h>

#include "tests/dsp/convolution/responses.hpp"
#include "tests/dsp/effects/tone_probes.hpp"

namespace backline::test {
namespace {

double eqGainDb(std::string_view settings, double hz, dsp::SampleRate rate = kTestRate) {
  Pedal pedal(dsp::Eq::kType, settings, rate);
  return responseDb(impulseResponseOf(pedal, rate), hz, rate);
}

TEST(Eq, IsExactlyAWireWhenFlatAndAgainOnceABandIsTurnedBack) {
  const Signal input = noise(0.1, 0.1F);
  Pedal pedal(dsp::Eq::kType);
  EXPECT_TRUE(leftOf(pedal.play(input)) == input);
  pedal.set("mid_db", "9");
  EXPECT_FALSE(leftOf(pedal.play(input)) == input);
  pedal.set("mid_db", "0");
  pedal.play(input);
  EXPECT_TRUE(leftOf(pedal.play(input)) == input);
}

TEST(Eq, EachBandHasItsGainAtItsFrequencyAtEveryRate) {
  for (const dsp::SampleRate rate : {dsp::SampleRate(44100), dsp::kHighestRate}) {
    EXPECT_NEAR(eqGainDb("low_db=8 low_hz=200", 200, rate), 4, 0.05);
    EXPECT_NEAR(eqGainDb("low_mid_db=-7 low_mid_hz=250", 250, rate), -7, 0.05);
    EXPECT_NEAR(eqGainDb("mid_db=15 mid_hz=1200", 1200, rate), 15, 0.05);
    EXPECT_NEAR(eqGainDb("high_mid_db=5 high_mid_hz=6000", 6000, rate), 5, 0.05);
    EXPECT_NEAR(eqGainDb("high_db=-10 high_hz=3000", 3000, rate), -5, 0.05);
    EXPECT_NEAR(eqGainDb("low_cut_hz=150", 150, rate), -3, 0.05);
    EXPECT_NEAR(eqGainDb("high_cut_hz=5000 level_db=2", 5000, rate), -1, 0.05);
  }
}

TEST(Eq, QNarrowsABell) {
  EXPECT_GT(eqGainDb("mid_db=12 mid_hz=1000 mid_q=0.3", 2000), 9);
  EXPECT_LT(eqGainDb("mid_db=12 mid_hz=1000 mid_q=8", 2000), 0.2);
}

}  // namespace
}  // namespace backline::test
