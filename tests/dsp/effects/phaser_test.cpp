#include "dsp/effects/phaser.hpp"

#include <gtest/gtest.h>

#include <fmt/core.h>

#include "tests/dsp/convolution/responses.hpp"
#include "tests/dsp/effects/tone_probes.hpp"

namespace backline::test {
namespace {

TEST(Phaser, EveryTwoStagesMakeOneNotchWhereTheirPhaseSaysItMustBe) {
  int stages = 4;
  for (const std::string_view name : dsp::Phaser::kStageCounts) {
    Pedal pedal(dsp::Phaser::kType, fmt::format("stages={} depth=0 feedback=0 centre_hz=500", name));
    const Signal response = impulseResponseOf(pedal);
    const auto gain_db = [&](int half_turns) {
      const double warped =
          std::tan(std::numbers::pi * 500 / 48000) * std::tan(half_turns * std::numbers::pi / 2 / stages);
      return responseDb(response, std::atan(warped) * 48000 / std::numbers::pi);
    };
    for (int half_turns = 1; half_turns < stages; half_turns += 2) {
      EXPECT_LT(gain_db(half_turns), -50) << name;
      EXPECT_NEAR(gain_db(half_turns - 1), 3, 0.05) << name;
    }
    stages += 2;
  }
}

TEST(Phaser, FeedbackRaisesThePeaksAndKeepsThePower) {
  Pedal pedal(dsp::Phaser::kType, "depth=0 feedback=0.8 centre_hz=500 mix=1");
  const Signal response = impulseResponseOf(pedal);
  EXPECT_NEAR(responseDb(response, 0), 9.54, 0.1);
  EXPECT_NEAR(levelDb(response), levelDb(mixed(silence(0.2), Signal{1})), 0.1);
}

TEST(Phaser, SweepsAtItsRateAndSpreadSetsTheSidesHalfACycleApart) {
  const StereoSignal output = Pedal(dsp::Phaser::kType, "rate_hz=2 spread=1").play(sine(400, 1.25));
  const Signal left = leftOf(output);
  EXPECT_LT(residualDb(cut(left, 0.75, 1.25), cut(left, 0.25, 0.75)), -50);
  EXPECT_GT(residualDb(cut(left, 0.5, 1), cut(left, 0.25, 0.75)), -10);
  EXPECT_LT(residualDb(cut(rightOf(output), 0.5, 1), cut(left, 0.25, 0.75)), -50);
}

}  // namespace
}  // namespace backline::test
