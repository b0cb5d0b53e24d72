#include "dsp/effects/compressor.hpp"

#include <gtest/gtest.h>

#include "tests/dsp/effects/tone_probes.hpp"

namespace backline::test {
namespace {

Signal compressed(std::string_view settings, const Signal& input, dsp::SampleRate rate = kTestRate) {
  return leftOf(Pedal(dsp::Compressor::kType, settings, rate).play(input));
}

double steadyPeakDb(std::string_view settings, double input_db) {
  return peakDb(cut(compressed(settings, sine(1000, 0.4, dsp::Decibels{input_db}.gain())), 0.3, 0.4));
}

TEST(Compressor, FollowsItsRatioAboveTheKneeAndIsLinearBelowIt) {
  const char* settings = "threshold_db=-30 ratio=4";
  EXPECT_NEAR(steadyPeakDb(settings, -4) - steadyPeakDb(settings, -24), 5, 0.05);
  EXPECT_NEAR(steadyPeakDb(settings, -36) - steadyPeakDb(settings, -56), 20, 0.05);
}

TEST(Compressor, LeavesNormalPeaksAsLoudAtEverySetting) {
  for (const char* settings : {"", "threshold_db=-50 ratio=20", "threshold_db=-16 ratio=2", "threshold_db=0"}) {
    EXPECT_NEAR(steadyPeakDb(settings, -15), -15, 0.1) << settings;
  }
}

TEST(Compressor, AtARatioOfOneIsAWire) {
  const Signal input = noise(0.1, 0.2F);
  EXPECT_TRUE(compressed("ratio=1", input) == input);
}

TEST(Compressor, AttacksAndReleasesInItsStatedTimesAtEveryRate) {
  for (const dsp::SampleRate rate : {dsp::kLowestRate, kTestRate, dsp::kHighestRate}) {
    const Signal soft(rate.frames({0.3}), 0.1F);
    const Signal steps = joined(joined(soft, Signal(soft.size(), 0.4F)), soft);
    const Signal output = compressed("threshold_db=-40 ratio=2 attack_ms=10 release_ms=200", steps, rate);
    const auto gain_db = [&](double time_s) {
      return dsp::Decibels::ofGain(output[rate.frames({time_s})] / steps[rate.frames({time_s})]).value;
    };
    EXPECT_NEAR(gain_db(0.29) - gain_db(0.31), 6.02 * 0.632, 0.05);
    EXPECT_NEAR(gain_db(0.85) - gain_db(0.65), 8.69 / 2, 0.05);
  }
}

TEST(Compressor, KeepsALowStringClean) {
  const Signal output = cut(compressed("", sine(82.4, 1)), 0.5, 1);
  EXPECT_LT(amplitudeAt(output, 3 * 82.4) / amplitudeAt(output, 82.4), 0.002);
}

TEST(Compressor, APickAfterARestCannotTakeTheWholeMakeUpGain) {
  const Signal pick = joined(silence(1), noise(0.1, 0.2F));
  EXPECT_LT(peakDb(compressed("threshold_db=-50 ratio=20 attack_ms=100", pick)), -6);
}

TEST(Compressor, TurnsBothSidesDownAlike) {
  const Signal loud = sine(440, 0.3, 0.5F);
  Pedal pedal(dsp::Compressor::kType);
  const StereoSignal output = playSides(pedal, mixed({}, loud, 0.01F), loud);
  EXPECT_LT(residualDb(mixed({}, leftOf(output), 100), rightOf(output)), -100);
}

}  // namespace
}  // namespace backline::test
