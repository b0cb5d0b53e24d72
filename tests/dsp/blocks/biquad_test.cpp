#include "dsp/blocks/biquad.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "tests/support/signals.hpp"

namespace backline::test {
namespace {

using dsp::BiquadShape;

constexpr dsp::Corner kKilohertz = dsp::Corner::at({1000}, kTestRate);

/// Measured on a tone, and checked against the shape's own formula.
double biquadGainDb(const BiquadShape& shape, double hz) {
  Signal tone = sine(hz, 0.5, 1);
  dsp::Biquad<float> filter;
  for (float& sample : tone) {
    sample = filter.next(sample, dsp::BiquadTuning(shape));
  }
  const double gain = amplitudeAt(cut(tone, 0.2, 0.5), hz);
  EXPECT_NEAR(gain, std::abs(shape.responseAt(dsp::Corner::at({hz}, kTestRate))), 0.002);
  return dsp::Decibels::ofGain(gain).value;
}

TEST(Biquad, CornerIsInTuneUpToTheTop) {
  for (const float cycles : {0.0001F, 0.01F, 0.25F, 0.45F, 0.49F}) {
    EXPECT_NEAR(std::atan(dsp::Corner::ofCycles(cycles).warped) / std::numbers::pi / cycles, 1, 5e-6);
  }
  EXPECT_EQ(dsp::Corner::ofCycles(3).warped, dsp::Corner::ofCycles(0.49F).warped);
}

TEST(Biquad, EachKindHasItsTextbookResponse) {
  EXPECT_NEAR(biquadGainDb(BiquadShape::lowPass(kKilohertz), 1000), -3.01, 0.02);
  EXPECT_NEAR(biquadGainDb(BiquadShape::lowPass(kKilohertz, 4), 1000), 12.04, 0.02);
  EXPECT_NEAR(biquadGainDb(BiquadShape::highPass(kKilohertz), 100), -40, 0.05);
  EXPECT_NEAR(biquadGainDb(BiquadShape::bandPass(kKilohertz, 5), 1000), 0, 0.02);
  EXPECT_LT(biquadGainDb(BiquadShape::notch(kKilohertz, 2), 1000), -80);
  EXPECT_NEAR(biquadGainDb(BiquadShape::allPass(kKilohertz, 2), 1300), 0, 0.02);
  EXPECT_NEAR(biquadGainDb(BiquadShape::bell(kKilohertz, 2, {-9}), 1000), -9, 0.02);
  EXPECT_NEAR(biquadGainDb(BiquadShape::lowShelf(kKilohertz, {12}), 50), 12, 0.02);
  EXPECT_NEAR(biquadGainDb(BiquadShape::lowShelf(kKilohertz, {12}), 1000), 6, 0.02);
  EXPECT_NEAR(biquadGainDb(BiquadShape::highShelf(kKilohertz, {-12}), 1000), -6, 0.02);
  EXPECT_NEAR(biquadGainDb(BiquadShape::highShelf(kKilohertz, {-12}), 15000), -12, 0.02);
}

TEST(Biquad, StaysStableWhenRetunedAtRandomEverySample) {
  Signal signal = noise(1, 0.1F);
  const Signal jumps = noise(1, 0.3F, 2);
  dsp::Biquad<float> filter;
  for (size_t at = 0; at < signal.size(); ++at) {
    const dsp::Corner corner = dsp::Corner::ofCycles(std::abs(jumps[at]));
    signal[at] = filter.next(signal[at], dsp::BiquadTuning(BiquadShape::lowPass(corner, 20)));
  }
  EXPECT_LT(peakDb(signal), 12);
}

TEST(Biquad, GlidesFromAWireToAnotherKindWithoutAClick) {
  const Signal tone = sine(217, 0.4);
  StereoSignal frames(tone.size());
  std::transform(tone.begin(), tone.end(), frames.begin(), dsp::Frame::both);
  dsp::GlidingBiquad filter;
  filter.process(std::span(frames).first(9000));
  filter.set(BiquadShape::highPass(kKilohertz), {960});
  filter.process(std::span(frames).subspan(9000));
  EXPECT_TRUE(cut(leftOf(frames), 0, 0.18) == cut(tone, 0, 0.18));
  EXPECT_LT(clickDb(leftOf(frames)), -70);
  EXPECT_NEAR(levelDb(cut(rightOf(frames), 0.3, 0.4)) - levelDb(cut(tone, 0.3, 0.4)), -26.6, 0.2);
}

}  // namespace
}  // namespace backline::test
