#include "dsp/blocks/moving_average.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include "tests/support/signals.hpp"

namespace backline::test {
namespace {

TEST(MovingAverage, IsTheMeanOfItsWindow) {
  dsp::MovingAverage average(4);
  EXPECT_EQ(average.next(1), 0.25F);
  average.next(2);
  average.next(0.5F);
  EXPECT_EQ(average.next(0.5F), 1);
  EXPECT_EQ(average.next(0), 0.75F);
}

TEST(MovingAverage, KeepsNoTraceOfWhatHasLeftItsWindow) {
  dsp::MovingAverage average(10);
  for (const float sample : joined(noise(1, 3), Signal{std::numeric_limits<float>::quiet_NaN()})) {
    average.next(std::abs(sample));
  }
  for (int frame = 1; frame < 10; ++frame) {
    average.next(0);
  }
  EXPECT_EQ(average.next(0), 0);
}

}  // namespace
}  // namespace backline::test
