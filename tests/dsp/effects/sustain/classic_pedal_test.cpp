// The fixed-point pedal on its own.
#include <gtest/gtest.h>

#include <type_traits>

#include "dsp/effects/sustain/classic/pedal.hpp"
#include "tests/dsp/effects/sustain/strings.hpp"

namespace backline::test::sustain {
namespace {

using ClassicPedal = dsp::classic::Pedal;

// Owning nothing is what makes it heap-free.
static_assert(std::is_trivially_copyable_v<ClassicPedal> && sizeof(ClassicPedal) < 36000);

Signal throughClassic(Signal signal, dsp::SampleRate rate = kTestRate) {
  ClassicPedal pedal(static_cast<int32_t>(rate.hz()));
  for (float& sample : signal) {
    sample = dsp::classic::fromQ15(pedal.process(dsp::classic::toQ15(sample)));
  }
  return signal;
}

}  // namespace

TEST(ClassicPedal, LoopsEveryFretInTuneWhereAWholeNumberOfSamplesWouldNot) {
  for (const double hz : {82.41, 196.0, 659.26, 1174.66, 1318.51}) {  // the last is 19 cents from a whole period
    const Signal output = throughClassic(joined(ring({hz, 0.3}), silence(0.4)));
    EXPECT_NEAR(centsOff(cut(output, 0.4, 0.7), hz), 0, 1) << hz;
    EXPECT_NEAR(partialDb(cut(output, 0.4, 0.7), hz), -15, 1) << hz;
  }
}

TEST(ClassicPedal, WorksFromTheLowestRateToTheHighest) {
  for (const dsp::SampleRate rate : {dsp::kLowestRate, dsp::SampleRate(44100), dsp::kHighestRate}) {
    const Signal output = throughClassic(joined(ring({82.41, 0.3}, rate), silence(0.2, rate)), rate);
    EXPECT_NEAR(centsOff(cut(output, 0.3, 0.5, rate), 82.41, rate), 0, 1) << rate.hz();
  }
}

TEST(ClassicPedal, PassesThePluckAndTakesOverInPhaseWithNoSeam) {
  const Signal note = ring({.hz = 233.08, .partials = 3});
  const Signal output = throughClassic(note);
  EXPECT_LT(residualDb(cut(output, 0, 0.1), cut(note, 0, 0.1)), -80);
  EXPECT_LT(residualDb(cut(output, 0.1, 0.14), cut(note, 0.1, 0.14)), -25);
  EXPECT_LT(clickDb(cut(output, 0.05, 0.5)), -75);
}

TEST(ClassicPedal, AStrongSecondHarmonicIsNotTakenForThePitch) {
  const Signal note = mixed(ring({110, 0.3, 0.07, 1}), ring({220, 0.3, 0.2, 1}));
  EXPECT_NEAR(partialDb(cut(throughClassic(joined(note, silence(0.3))), 0.3, 0.6), 110), -24, 1);
}

TEST(ClassicPedal, TheNextPluckEndsTheLoop) {
  const Signal output = throughClassic(joined(joined(ring({220, 0.3}), silence(0.1)), ring({293.66, 0.4})));
  EXPECT_LT(partialDb(cut(output, 0.6, 0.8), 220), kAbsentDb);
  EXPECT_GT(partialDb(cut(output, 0.6, 0.8), 293.66), kPresentDb);
}

TEST(ClassicPedal, NoiseIsNeverLooped) {
  EXPECT_LT(peakDb(cut(throughClassic(joined(noise(0.5, 0.2F), silence(0.1))), 0.5, 0.6)), kSilentDb);
}

TEST(ClassicPedal, AFullScaleSquareWaveOverflowsNothing) {
  const Signal output = throughClassic(joined(sine(440, 0.4, 500), silence(0.2)));
  EXPECT_NEAR(centsOff(cut(output, 0.4, 0.6), 440), 0, 2);
  EXPECT_NEAR(levelDb(cut(output, 0.4, 0.6)), 0, 0.5);
}

}  // namespace backline::test::sustain
