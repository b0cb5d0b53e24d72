#include "dsp/effects/delay.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include "tests/dsp/effects/probes.hpp"

namespace backline::test {
namespace {

/// The level of the burst's echo number `repeat`, for a delay of 300 ms, against the burst itself.
double echoDb(const Signal& output, int repeat) {
  return levelDb(cut(output, 0.3 * repeat, 0.3 * (repeat + 1))) - levelDb(burst(0.3));
}

TEST(Delay, EchoesOnTheNearestFrameAtEveryRate) {
  for (const dsp::SampleRate rate : {dsp::kLowestRate, dsp::SampleRate(44100), dsp::kHighestRate}) {
    for (const double time_ms : {1.0, 350.3, 2000.0}) {
      Pedal pedal(dsp::Delay::kType, "mix=1 time_ms=" + std::to_string(time_ms), rate);
      const Signal output = leftOf(pedal.play(impulseThenSilence(time_ms / 1000 + 0.01, rate)));
      const auto lag = static_cast<double>(std::max_element(output.begin(), output.end()) - output.begin());
      EXPECT_NEAR(lag, rate.samples(dsp::milliseconds(time_ms)), 0.5);
      EXPECT_DOUBLE_EQ(pedal.effect().longestPause().value, lag / rate.hz());
    }
  }
}

TEST(Delay, EachEchoIsFeedbackTimesTheOneBefore) {
  const Signal output =
      leftOf(Pedal(dsp::Delay::kType, "time_ms=300 feedback=0.5 mix=0.5 tone_hz=20000").play(burst(1.5)));
  for (int repeat = 1; repeat <= 4; ++repeat) {
    EXPECT_NEAR(echoDb(output, repeat), -6.02 * (repeat - 1), 0.05);
  }
}

TEST(Delay, LeavesTheDrySoundUntouchedUpToHalfMix) {
  for (const char* settings : {"", "mix=0.5"}) {
    EXPECT_TRUE(leftOf(Pedal(dsp::Delay::kType, settings).play(burst(0.3))) == burst(0.3));
  }
}

TEST(Delay, EachRepeatLosesThreeDecibelsAtTheToneFrequency) {
  Pedal pedal(dsp::Delay::kType, "time_ms=300 feedback=1 mix=1 tone_hz=1000");
  const Signal output = leftOf(pedal.play(joined(sine(1000, 0.2), silence(1))));
  for (int repeat = 1; repeat <= 3; ++repeat) {
    const Signal echo = cut(output, 0.3 * repeat + 0.06, 0.3 * repeat + 0.19);
    EXPECT_NEAR(dsp::Decibels::ofGain(amplitudeAt(echo, 1000) / 0.25).value, -3.01 * repeat, 0.1);
  }
}

TEST(Delay, PingPongAlternatesSidesStartingOnTheLeft) {
  const StereoSignal output = Pedal(dsp::Delay::kType, "time_ms=300 feedback=0.5 mix=1 ping_pong=on").play(burst(1.5));
  for (int repeat = 1; repeat <= 4; ++repeat) {
    const bool on_left = repeat % 2 == 1;
    EXPECT_NEAR(echoDb(on_left ? leftOf(output) : rightOf(output), repeat), -6.02 * (repeat - 1), 0.3);
    EXPECT_LT(echoDb(on_left ? rightOf(output) : leftOf(output), repeat), -80);
  }
}

TEST(Delay, TimeKnobKeepsThePitch) {
  const Signal tone = sine(440, 2.5);
  Pedal pedal(dsp::Delay::kType, "time_ms=100 feedback=0 mix=1");
  pedal.play(cut(tone, 0, 2.2));
  pedal.set("time_ms", "2000");  // a whole number of cycles later, so only a bend could change the output
  const Signal turned = leftOf(pedal.play(cut(tone, 2.2, 2.5)));
  const Signal left_alone = leftOf(Pedal(dsp::Delay::kType, "time_ms=100 feedback=0 mix=1").play(tone));
  EXPECT_LT(residualDb(turned, cut(left_alone, 2.2, 2.5)), -60);
  EXPECT_DOUBLE_EQ(pedal.effect().longestPause().value, 2);
}

TEST(Delay, FullFeedbackRepeatsOnAndOn) {
  const Signal output = leftOf(Pedal(dsp::Delay::kType, "time_ms=300 feedback=1 mix=1 tone_hz=20000").play(burst(9.3)));
  EXPECT_NEAR(echoDb(output, 30), 0, 0.2);
}

TEST(Delay, FullFeedbackStaysBoundedAndCleanUnderContinuousPlaying) {
  for (const char* time : {"time_ms=5", "time_ms=100"}) {  // the tone adds to itself on every repeat
    const Signal output = leftOf(Pedal(dsp::Delay::kType, std::string("feedback=1 mix=1 ") + time).play(sine(200, 6)));
    EXPECT_LT(peakOf(output), 0.9);
    const Signal late = cut(output, 5, 6);
    EXPECT_GT(amplitudeAt(late, 200), 0.5);
    EXPECT_LT(amplitudeAt(late, 600), 0.002);
  }
}

TEST(Delay, AnOffsetDoesNotBuildUp) {
  const Signal offset(kTestRate.frames({3}), 0.01F);
  EXPECT_NEAR(Pedal(dsp::Delay::kType, "time_ms=10 feedback=1 mix=1").play(offset).back().left, 0.01, 0.002);
}

TEST(Delay, EndlessEchoesDieAwayOnceItIsLeft) {
  for (const char* time : {"time_ms=20", "time_ms=400", "time_ms=2000"}) {
    Pedal pedal(dsp::Delay::kType, std::string("feedback=1 mix=1 ") + time);
    pedal.play(burst(0.5));
    pedal.effect().setRingingOut(true);
    EXPECT_LT(peakDb(cut(leftOf(pedal.play(silence(11))), 9, 11)), -70) << time;
  }
}

TEST(Delay, OrdinaryEchoesRingOutUnchanged) {
  Pedal left(dsp::Delay::kType, "feedback=0.85");
  left.effect().setRingingOut(true);
  EXPECT_TRUE(left.play(burst(2)) == Pedal(dsp::Delay::kType, "feedback=0.85").play(burst(2)));
}

TEST(Delay, FeedbackReturnsWhenItIsSwitchedOnAgain) {
  Pedal pedal(dsp::Delay::kType, "feedback=1");
  pedal.effect().setRingingOut(true);
  pedal.play(silence(0.5));
  pedal.effect().setRingingOut(false);
  EXPECT_TRUE(pedal.play(burst(2)) == Pedal(dsp::Delay::kType, "feedback=1").play(burst(2)));
}

}  // namespace
}  // namespace backline::test
