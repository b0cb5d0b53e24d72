#include "dsp/blocks/loop_limiter.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include "tests/support/signals.hpp"

namespace backline::test {
namespace {

Signal limited(const Signal& input) {
  StereoSignal frames(input.size());
  std::transform(input.begin(), input.end(), frames.begin(), dsp::Frame::both);
  dsp::LoopLimiter(kTestRate).process(frames);
  return leftOf(frames);
}

TEST(LoopLimiter, TurnsALoudLowNoteDownWithoutDistortingIt) {
  const Signal output = cut(limited(sine(82.4, 1, 2)), 0.2, 1);
  EXPECT_NEAR(amplitudeAt(output, 82.4), dsp::LoopLimiter::kCeiling, 0.01);
  EXPECT_LT(amplitudeAt(output, 3 * 82.4), 0.001);
}

TEST(LoopLimiter, StopsASpikeAndThenLetsGoCompletely) {
  const Signal input = joined(Signal{5}, sine(440, 2, 0.4F));
  const Signal output = limited(input);
  EXPECT_LE(output.front(), 1);
  EXPECT_TRUE(cut(output, 1.5, 2) == cut(input, 1.5, 2));
}

}  // namespace
}  // namespace backline::test
