#include "dsp/effects/wah.hpp"

#include <gtest/gtest.h>

#include <fmt/core.h>

#include "tests/dsp/convolution/responses.hpp"
#include "tests/dsp/effects/tone_probes.hpp"

namespace backline::test {
namespace {

/// To the nearest quarter tone, from 200 Hz up.
double wahPeakHz(std::string_view settings, dsp::SampleRate rate) {
  Pedal pedal(dsp::Wah::kType, settings, rate);
  const Signal response = cut(impulseResponseOf(pedal, rate), 0, 0.04, rate);
  const double step = std::exp2(1.0 / 24);
  double hz = 200;
  while (responseDb(response, hz * step, rate) > responseDb(response, hz, rate)) {
    hz *= step;
  }
  return hz;
}

TEST(Wah, ThePedalMovesThePeakEvenlyInPitchFromHeelToToe) {
  for (const dsp::SampleRate rate : {dsp::kLowestRate, kTestRate, dsp::kHighestRate}) {
    EXPECT_NEAR(wahPeakHz("heel_hz=400 toe_hz=1600 position=0", rate), 400, 10);
    EXPECT_NEAR(wahPeakHz("heel_hz=400 toe_hz=1600 position=0.5", rate), 800, 20);
    EXPECT_NEAR(wahPeakHz("heel_hz=400 toe_hz=1600 position=1", rate), 1600, 40);
  }
}

TEST(Wah, TheEnvelopeOpensItUnderAHardPickAndClosesItAfter) {
  // A faint tone near the toe shows how far the filter is open.
  const Signal input = mixed(sine(2000, 1.2, 0.002F), joined(silence(0.2), sine(110, 0.3, 0.5F)));
  const auto opening_db = [&](std::string_view settings, double at_s) {
    const Signal output = leftOf(Pedal(dsp::Wah::kType, settings).play(input));
    return dsp::Decibels::ofGain(amplitudeAt(cut(output, at_s, at_s + 0.1), 2000) / 0.002).value;
  };
  EXPECT_LT(opening_db("mode=envelope", 0.1), -15);
  EXPECT_GT(opening_db("mode=envelope", 0.35), 6);
  EXPECT_LT(opening_db("mode=envelope", 1.1), -15);
  EXPECT_LT(opening_db("mode=envelope sensitivity_db=-18", 0.35), -10);
}

TEST(Wah, APedalThatReportsInCoarseStepsMakesNoZipperNoise) {
  const Signal tone = sine(440, 1);
  Pedal pedal(dsp::Wah::kType, "position=0");
  Signal output;
  for (int step = 0; step < 40; ++step) {
    pedal.set("position", fmt::format("{}", std::abs((step + 10) % 20 - 10) / 10.0));
    output = joined(std::move(output), leftOf(pedal.play(cut(tone, step / 40.0, (step + 1) / 40.0))));
  }
  EXPECT_LT(clickDb(output), -80);
}

}  // namespace
}  // namespace backline::test
