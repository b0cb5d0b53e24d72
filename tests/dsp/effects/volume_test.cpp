#include "dsp/effects/volume.hpp"

#include <gtest/gtest.h>

#include "tests/support/pedal.hpp"

namespace backline::test {
namespace {

float volumeGain(std::string_view settings) { return Pedal(dsp::Volume::kType, settings).play(Signal{1}).back().right; }

TEST(Volume, RunsFromSilenceToAWireOnAnAudioTaper) {
  EXPECT_EQ(volumeGain("position=0"), 0);
  EXPECT_NEAR(dsp::Decibels::ofGain(volumeGain("position=0.5")).value, -18, 0.1);
  EXPECT_EQ(volumeGain(""), 1);
}

TEST(Volume, HeelAndLevelSetTheEndsOfTheTravel) {
  EXPECT_NEAR(volumeGain("heel=0.25 level_db=6.02 position=0"), 0.5, 0.001);
  EXPECT_NEAR(volumeGain("heel=0.25 level_db=6.02 position=1"), 2, 0.001);
}

}  // namespace
}  // namespace backline::test
