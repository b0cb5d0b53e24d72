#include "dsp/blocks/oversampler.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "tests/support/signals.hpp"

namespace backline::test {
namespace {

struct RoundTrip {
  RoundTrip(size_t doublings, const Signal& input) : oversampler(doublings), back(input.size()) {
    dsp::Oversampler::Room room;
    for (size_t start = 0; start < input.size(); start += 100) {
      const std::span<float> inner = oversampler.up({&input[start], 100}, room);
      raised.insert(raised.end(), inner.begin(), inner.end());
      oversampler.down(inner, {&back[start], 100});
    }
  }

  dsp::Oversampler oversampler;
  Signal raised;
  Signal back;
};

TEST(Oversampler, ReturnsALowToneLateByTheLagThatItStates) {
  for (size_t doublings = 1; doublings <= dsp::Oversampler::kMostDoublings; ++doublings) {
    const RoundTrip trip(doublings, sine(300, 0.2, 1));
    Signal expected = trip.back;
    for (size_t frame = 0; frame < expected.size(); ++frame) {
      const double cycles = (static_cast<double>(frame) - trip.oversampler.lag()) * kTestRate.cyclesPerSample({300});
      expected[frame] = static_cast<float>(std::sin(2 * std::numbers::pi * cycles));
    }
    EXPECT_LT(residualDb(cut(trip.back, 0.1, 0.2), cut(expected, 0.1, 0.2)), -70) << doublings;
  }
}

TEST(Oversampler, PassesTheTopOfTheBandAndLeavesNoImageOfIt) {
  const dsp::SampleRate inner(8 * kTestRate.hz());
  const RoundTrip trip(3, sine(18000, 0.2, 1));
  EXPECT_NEAR(amplitudeAt(cut(trip.back, 0.1, 0.2), 18000), 1, 0.001);
  for (const double image_hz : {30000, 66000, 78000, 114000, 174000}) {
    EXPECT_LT(dsp::Decibels::ofGain(amplitudeAt(cut(trip.raised, 0.1, 0.2, inner), image_hz, inner)).value, -70);
  }
}

}  // namespace
}  // namespace backline::test
