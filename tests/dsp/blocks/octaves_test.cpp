#include "dsp/blocks/octaves.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace backline::test {
namespace {

TEST(Octaves, LogarithmAndPowerKeepToTheirStatedErrors) {
  for (int step = -3000; step <= 3000; ++step) {
    const float octaves = static_cast<float>(step) / 97;
    EXPECT_NEAR(dsp::fastLog2(std::exp2(octaves)), octaves, 2e-4);
    EXPECT_NEAR(dsp::fastExp2(octaves) / std::exp2(octaves), 1, 2e-5);
  }
  EXPECT_EQ(dsp::fastExp2(0), 1);
  EXPECT_EQ(dsp::fastLog2(0.125F), -3);
}

}  // namespace
}  // namespace backline::test
