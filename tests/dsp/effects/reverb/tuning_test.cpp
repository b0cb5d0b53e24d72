#include "dsp/effects/reverb/tuning.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include "dsp/effects/reverb/hop_line.hpp"
#include "tests/support/property.hpp"

namespace backline::test {
namespace {

/// A room, a line count and a rate from anywhere in their ranges.
struct AnyRoom {
  static double between(double low, double high) {
    return low * std::pow(high / low, *rc::gen::resize(100, rc::gen::inRange(0, 101)) / 100.0);
  }

  dsp::Room room{between(8, dsp::kLargestRoomMetres), {between(0.3, 20)}, between(1, 2) - 1};
  size_t lines = *rc::gen::element(dsp::kFewestLines, dsp::kMostLines);
  dsp::SampleRate rate{between(dsp::kLowestRate.hz(), dsp::kHighestRate.hz())};
  dsp::Tuning tuning = dsp::tuningOf(room, lines, rate);
};

TEST(ReverbTuning, LinesAreCoPrimeAndFitTheirMemory) {
  forAll([] {
    const AnyRoom any;
    for (size_t line = 0; line < any.lines; ++line) {
      RC_ASSERT(any.tuning.lag[line] >= dsp::kHopFrames);
      RC_ASSERT(any.tuning.lag[line] <= dsp::longestLags(any.lines, any.rate)[line]);
      for (size_t other = 0; other < line; ++other) {
        RC_ASSERT(std::gcd(any.tuning.lag[line], any.tuning.lag[other]) == 1U);
      }
    }
  });
}

TEST(ReverbTuning, EveryLineLoses60DecibelsInTheDecayTimeAt500HzAndGainsNowhere) {
  forAll([] {
    const AnyRoom any;
    const std::complex<double> late = std::polar(1.0, -2 * std::numbers::pi * any.rate.cyclesPerSample({500}));
    for (size_t line = 0; line < any.lines; ++line) {
      const double pole = any.tuning.pole[line];
      const double pass_db =
          dsp::Decibels::ofGain(any.tuning.gain[line] * (1 - pole) / std::abs(1.0 - pole * late)).value;
      const double passes = any.rate.samples(any.room.decay) / static_cast<double>(any.tuning.lag[line]);
      RC_ASSERT(std::abs(pass_db * passes + 60) < 0.01);
      RC_ASSERT(any.tuning.gain[line] < 1.0F && pole >= 0);
    }
  });
}

TEST(ReverbTuning, TheLongestLineIsTheTimeThatSoundTakesAcrossTheRoom) {
  const dsp::Tuning tuning = dsp::tuningOf({.size_m = 34.3, .decay{2}}, dsp::kMostLines, dsp::SampleRate(48000));
  EXPECT_NEAR(static_cast<double>(tuning.lag.back()), 4800, 10);
}

}  // namespace
}  // namespace backline::test
