#include "dsp/blocks/lfo.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

namespace backline::test {
namespace {

TEST(Lfo, WavesMatchTheirFormulas) {
  for (int step = 0; step < 1000; ++step) {
    const float cycles = static_cast<float>(step) / 1000;
    EXPECT_NEAR(dsp::sineWave(dsp::phaseOf(cycles)), -std::cos(2 * std::numbers::pi * cycles), 0.0002);
    EXPECT_NEAR(dsp::triangleWave(dsp::phaseOf(cycles)), 1 - 4 * std::abs(cycles - 0.5), 1e-6);
  }
}

TEST(Lfo, KeepsItsSlowestSpeedAtTheHighestRate) {
  dsp::Lfo lfo;
  lfo.setSpeed(0.05 / 192000);
  EXPECT_NEAR(lfo.nextTrack(100)[99] / 0x1p32 * 1920, 0.05, 0.0001);
}

}  // namespace
}  // namespace backline::test
