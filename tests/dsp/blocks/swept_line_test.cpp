#include "dsp/blocks/swept_line.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include "tests/support/signals.hpp"

namespace backline::test {
namespace {

/// How far a tone that is read through a moving tap lies from the exact one, in dB.
double sweepErrorDb(double hz, bool ahead) {
  constexpr size_t kRun = 37;
  const auto tone = [&](double frame) {
    return static_cast<float>(std::sin(2 * std::numbers::pi * hz * frame / 48000));
  };
  dsp::SweptLine line(dsp::milliseconds(5), kTestRate);
  Signal heard;
  Signal exact;
  for (size_t start = 0; start < 9600; start += kRun) {
    StereoSignal input(kRun);
    dsp::Track<dsp::Frame> lags;
    for (size_t frame = 0; frame < kRun; ++frame) {
      const auto now = static_cast<double>(start + frame);
      input[frame] = {tone(now), -tone(now)};
      lags[frame] = {static_cast<float>(40 + now / 49), static_cast<float>(240 - now / 49)};
      exact.push_back(tone(now - lags[frame].left) - tone(now - lags[frame].right));
    }
    StereoSignal output(kRun);
    if (ahead) {
      line.readAhead(lags, output);
    }
    line.write(input);
    if (!ahead) {
      line.readWritten(lags, output);
    }
    heard = joined(heard, mixed(leftOf(output), rightOf(output)));
  }
  return residualDb(cut(heard, 0.02, 0.2), cut(exact, 0.02, 0.2));
}

TEST(SweptLine, InterpolatesCleanlyAcrossTheGuitarsRange) {
  for (const bool ahead : {false, true}) {
    EXPECT_LT(sweepErrorDb(1000, ahead), -100);
    EXPECT_LT(sweepErrorDb(5000, ahead), -48);
  }
}

}  // namespace
}  // namespace backline::test
