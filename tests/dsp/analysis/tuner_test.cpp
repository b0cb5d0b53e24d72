#include "dsp/analysis/tuner.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/error.hpp"
#include "tests/dsp/analysis/playing.hpp"

namespace backline::test {
namespace {

dsp::TunerReading tunerReadingOf(std::span<const float> signal, dsp::SampleRate rate = kTestRate) {
  dsp::Tuner tuner(rate);
  tuner.listen(signal);
  return tuner.reading();
}

}  // namespace

TEST(Tuner, IsWithinATenthOfACentFrom30HzTo2kHz) {
  for (const auto& partials : {std::vector{1.0}, Voice{}.partials, std::vector{0.0, 1.0, 0.7, 0.5}}) {
    for (int step = 0; step <= 12; ++step) {
      const double hz = 30 * std::pow(2000.0 / 30, step / 12.0);
      if (partials[0] > 0 || hz < 1000) {
        EXPECT_LT(centsOff(tunerReadingOf(held(hz, 0.4, {.partials = partials})).frequency_hz, hz), 0.1) << hz;
      }
    }
  }
}

TEST(Tuner, IsAsExactAtEveryRate) {
  for (const double rate_hz : {8000, 22050, 44100, 96000, 192000}) {
    const dsp::SampleRate rate(rate_hz);
    for (const double hz : {30.87, 329.1, 1975.5}) {
      EXPECT_LT(centsOff(tunerReadingOf(held(hz, 0.4, {.rate = rate}), rate).frequency_hz, hz), 0.1)
          << hz << " Hz at " << rate_hz;
    }
  }
}

TEST(Tuner, NamesTheNoteAgainstItsReference) {
  dsp::Tuner tuner(kTestRate);
  tuner.listen(held(110, 0.4));
  EXPECT_EQ(tuner.reading().midi, 45);
  EXPECT_NEAR(tuner.reading().cents, 0, 0.1);
  tuner.setReference({442});
  EXPECT_NEAR(tuner.reading().cents, -7.85, 0.1);
  tuner.setReference({415});
  EXPECT_EQ(tuner.reading().midi, 46);
  EXPECT_NEAR(tuner.reading().cents, 1.27, 0.1);
}

TEST(Tuner, RefusesAReferenceOutOfRange) {
  dsp::Tuner tuner(kTestRate);
  EXPECT_THROW(tuner.setReference({414.9}), Error);
  EXPECT_THROW(tuner.setReference({466.1}), Error);
  EXPECT_THROW(tuner.setReference({std::numeric_limits<double>::quiet_NaN()}), Error);
}

TEST(Tuner, FollowsAPegAndSettlesWhenItStops) {
  // From 30 cents flat to in tune, between 0.5 and 1 s.
  const auto peg = [](double time) { return 82.41 * std::exp2(std::clamp(60 * (time - 1), -30.0, 0.0) / 1200); };
  const Signal string = sung(peg, 1.5);
  EXPECT_LT(centsOff(tunerReadingOf(cut(string, 0, 0.9)).frequency_hz, peg(0.9 - 0.1)), 3);
  EXPECT_LT(centsOff(tunerReadingOf(cut(string, 0, 1.25)).frequency_hz, 82.41), 1);
  EXPECT_LT(centsOff(tunerReadingOf(string).frequency_hz, 82.41), 0.3);
}

TEST(Tuner, MovesToTheNextStringAndGoesDarkInSilence) {
  dsp::Tuner tuner(kTestRate);
  tuner.listen(joined(plucked(82.41, 0.5), plucked(110, 0.15)));
  EXPECT_EQ(tuner.reading().midi, 45);
  tuner.listen(silence(0.4));
  EXPECT_EQ(tuner.reading(), dsp::TunerReading{});
}

TEST(Tuner, ReadsTheSameHoweverTheSamplesAreHandedOver) {
  const Signal string = mixed(plucked(196, 0.5), noise(0.5, 0.002F));
  dsp::Tuner tuner(kTestRate);
  tuner.listen(Signal(999, std::numeric_limits<float>::quiet_NaN()));
  tuner.reset();
  for (size_t start = 0; start < string.size(); start += 37) {
    tuner.listen(std::span(string).subspan(start, std::min<size_t>(37, string.size() - start)));
  }
  EXPECT_TRUE(tuner.reading().heard);
  EXPECT_EQ(tuner.reading(), tunerReadingOf(string));
}

}  // namespace backline::test
