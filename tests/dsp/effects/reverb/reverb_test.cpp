#include "dsp/effects/reverb/reverb.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include "tests/dsp/effects/probes.hpp"
#include "tests/dsp/effects/reverb/room_measures.hpp"

namespace backline::test {
namespace {

StereoSignal roomResponse(const std::string& settings, double seconds, dsp::SampleRate rate = kTestRate) {
  return Pedal(dsp::Reverb::kType, "mix=1 " + settings, rate).play(impulseThenSilence(seconds, rate));
}

// A short tail is a short sample of noise, so its measured slope scatters by several per cent.
TEST(Reverb, DecaysInTheTimeSetAtEveryRateSizeAndDamping) {
  for (const dsp::SampleRate rate : {dsp::kLowestRate, dsp::SampleRate(44100), dsp::kHighestRate}) {
    for (const char* room : {"", "size_m=8 damping=1", "size_m=60 damping=0", "size_m=60 damping=1", "lines=4"}) {
      const StereoSignal response = roomResponse(std::string("decay_s=1.5 ") + room, 1.5, rate);
      EXPECT_NEAR(decaySeconds(response, 500, rate), 1.5, 0.09) << room << " at " << rate.hz();
    }
  }
}

TEST(Reverb, DecaysInTheTimeSetAtBothEndsOfTheKnob) {
  EXPECT_NEAR(decaySeconds(roomResponse("decay_s=0.3 size_m=60", 0.5), 500), 0.3, 0.03);
  EXPECT_NEAR(decaySeconds(roomResponse("decay_s=20 size_m=8", 18), 500), 20, 1);
}

TEST(Reverb, DampingShortensTheTrebleAndNotTheBass) {
  EXPECT_NEAR(decaySeconds(roomResponse("damping=0", 2), 4000), 2, 0.1);
  const StereoSignal damped = roomResponse("damping=1", 2);
  EXPECT_LT(decaySeconds(damped, 4000), 0.6);  // the band's slower low edge sets the figure
  EXPECT_NEAR(decaySeconds(damped, 150), 2.2, 0.3);
}

TEST(Reverb, PreDelayMovesTheFirstEchoWhichLongestPauseCovers) {
  const auto first_echo_s = [](const char* settings) {
    const Signal response = leftOf(roomResponse(settings, 0.5));
    const auto first = std::find_if(response.begin(), response.end(), [](float sample) { return sample != 0; });
    const double seconds = static_cast<double>(first - response.begin()) / kTestRate.hz();
    EXPECT_GT(Pedal(dsp::Reverb::kType, settings).effect().longestPause().value, seconds);
    return seconds;
  };
  EXPECT_NEAR(first_echo_s("predelay_ms=250") - first_echo_s("predelay_ms=10"), 0.24, 1e-6);
}

TEST(Reverb, SixteenLinesAreAsDenseAsNoiseWithin100MillisecondsAndFourAreNot) {
  EXPECT_GT(echoDensity(cut(leftOf(roomResponse("", 0.12)), 0.08, 0.12)), 0.9);
  EXPECT_LT(echoDensity(cut(leftOf(roomResponse("lines=4", 0.12)), 0.08, 0.12)), 0.3);
}

TEST(Reverb, SixteenLinesRingFarLessThanFour) {
  const auto peakiness_db = [](const std::string& settings) {
    return spectralSpreadDb(cut(leftOf(roomResponse("decay_s=6 damping=0 " + settings, 3.5)), 0.5, 3.5));
  };
  EXPECT_LT(spectralSpreadDb(noise(3, 0.1F)), 1.5);
  EXPECT_LT(peakiness_db(""), 3);
  EXPECT_LT(peakiness_db("size_m=8"), 3.2);
  EXPECT_GT(peakiness_db("lines=4"), 6);
}

TEST(Reverb, SidesAreUnrelatedAndEquallyLoud) {
  const StereoSignal response = roomResponse("", 1);
  const double left_db = levelDb(leftOf(response));
  EXPECT_NEAR(levelDb(rightOf(response)), left_db, 0.5);
  EXPECT_NEAR(levelDb(mixed(leftOf(response), rightOf(response))), left_db + 3, 0.5);
}

TEST(Reverb, IsEquallyLoudAtEverySizeAndLineCount) {
  const auto level_db = [](const std::string& room) { return levelDb(leftOf(roomResponse("damping=0 " + room, 1.5))); };
  for (const char* room : {"size_m=8", "size_m=60", "lines=4"}) {
    EXPECT_NEAR(level_db(room), level_db(""), 1.5) << room;
  }
}

TEST(Reverb, LeavesTheDrySoundUntouchedAtItsDefaultMix) {
  const Signal input = noise(0.02, 0.1F);
  EXPECT_TRUE(leftOf(Pedal(dsp::Reverb::kType).play(input)) == input);
}

TEST(Reverb, ATurnOfTheDecayKnobActsOnTheTailThatIsRinging) {
  Pedal pedal(dsp::Reverb::kType, "mix=1 decay_s=10");
  pedal.play(impulseThenSilence(0.5));
  pedal.set("decay_s", "1");
  pedal.play(silence(0.1));
  EXPECT_NEAR(decaySeconds(pedal.play(silence(1)), 500), 1, 0.1);
}

TEST(Reverb, TheTailEndsInExactSilence) { EXPECT_EQ(roomResponse("decay_s=0.3", 6).back(), dsp::Frame{}); }

}  // namespace
}  // namespace backline::test
