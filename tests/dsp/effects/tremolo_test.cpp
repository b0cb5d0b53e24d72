#include "dsp/effects/tremolo.hpp"

#include <gtest/gtest.h>

#include "tests/support/pedal.hpp"

namespace backline::test {

TEST(Tremolo, TroughIsOneMinusDepthOfThePeak) {
  const Signal level = leftOf(Pedal(dsp::Tremolo::kType, "depth=0.7").play(Signal(48000, 1)));
  const auto [trough, peak] = std::minmax_element(level.begin(), level.end());
  EXPECT_NEAR(*trough / *peak, 0.3, 0.001);
}

}  // namespace backline::test
