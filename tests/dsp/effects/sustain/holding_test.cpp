// What the default engine holds, and how it takes over from the string.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "tests/dsp/effects/sustain/strings.hpp"

namespace backline::test::sustain {

TEST(SustainHolding, HoldsEveryRegisterInTuneAtThePlayedLevelAndTimbre) {
  for (const double hz : {30.87, 82.41, 246.94, 659.26, 1318.51}) {
    Player player;
    const Signal note = ring({hz});
    player.play(note);
    const Signal held = player.held();
    EXPECT_NEAR(centsOff(held, hz), 0, hz < 40 ? 1.5 : 0.5) << hz;
    for (const int k : {1, 2, 5}) {
      EXPECT_NEAR(partialDb(held, k * hz), partialDb(cut(note, 0.05, 0.45), k * hz), 1.5) << hz << " x " << k;
    }
    EXPECT_NEAR(player.status().pitch_hz, hz, 0.002 * hz);
  }
}

TEST(SustainHolding, WorksFromTheLowestRateToTheHighest) {
  for (const dsp::SampleRate rate : {dsp::kLowestRate, dsp::SampleRate(44100), dsp::kHighestRate}) {
    Player player("", rate);
    player.play(mixed(ring({196, 0.5}, rate), ring({277.18, 0.5}, rate)));
    player.rest(0.1);
    const Signal held = player.rest(0.2);
    EXPECT_NEAR(centsOff(held, 196, rate), 0, 1) << rate.hz();
    EXPECT_NEAR(partialDb(held, 277.18, rate), -16.5, 2) << rate.hz();
  }
}

TEST(SustainHolding, ThePluckPassesBitForBitOnBothSides) {
  const Signal left = ring({220});
  StereoSignal input(kTestRate.frames({0.04}));
  std::transform(left.begin(), left.begin() + std::ssize(input), input.begin(), [](float sample) {
    return dsp::Frame{sample, -0.3F * sample};
  });
  StereoSignal output = input;
  Player player;
  for (size_t start = 0; start < output.size(); start += 64) {
    player.effect().process(std::span(output).subspan(start, 64));
  }
  EXPECT_TRUE(output == input);
}

TEST(SustainHolding, NeitherBeatsWithAStringThatDriftsNorLeavesAHoleWhenItStops) {
  for (const double hz : {110.0, 659.26}) {
    const Pluck drifting{.hz = hz, .seconds = 1.2, .cents_at = [](double time) { return 10 * std::exp(-2 * time); }};
    const Signal output = Player().play(joined(ring(drifting), silence(0.3)));
    EXPECT_LT(unevennessDb(cut(output, 0.3, 1.5), hz), 1) << hz;
    EXPECT_LT(unevennessDb(cut(output, 0.3, 1.5), 3 * hz), 1.5) << hz;
  }
}

TEST(SustainHolding, TakesOverAndChangesNoteWithoutAClick) {
  Player player;
  const Signal input = joined(joined(ring({110}), silence(0.1)), joined(ring({146.83}), silence(0.2)));
  EXPECT_LT(clickDb(mixed(player.play(input), input, -1)), -65);
}

TEST(SustainHolding, HoldsEveryStringOfAChordAndNothingBetweenThem) {
  Player player;
  const std::initializer_list<double> e_major{82.41, 123.47, 164.81, 207.65, 246.94, 329.63};
  const Signal chord = strum(e_major);
  player.play(chord);
  const Signal held = player.held();
  for (const double hz : e_major) {
    EXPECT_NEAR(partialDb(held, hz), partialDb(cut(chord, 0.1, 0.5), hz), 3) << hz;
  }
  for (const double hz : {41.2, 103.0, 145.0, 186.0, 290.0}) {
    EXPECT_LT(partialDb(held, hz), kAbsentDb) << hz;
  }
  EXPECT_EQ(player.status().pitch_hz, 0);
}

TEST(SustainHolding, ABendIsHeldWhereItEnded) {
  for (const double start : {0.05, 0.4}) {
    Player player;
    player.play({.hz = 293.66, .seconds = start + 0.45, .cents_at = [&](double time) {
                   return 200 * std::clamp((time - start) / 0.2, 0.0, 1.0);
                 }});
    const Signal held = player.held();
    EXPECT_NEAR(centsOff(held, 329.63), 0, 3) << start;
    EXPECT_LT(partialDb(held, 293.66), kAbsentDb) << start;
  }
}

TEST(SustainHolding, OneStringBentInADoubleStopIsHeldWhereItEnded) {
  Player player;
  const auto bend = [](double time) { return 200 * std::clamp((time - 0.5) / 0.2, 0.0, 1.0); };
  player.play(mixed(ring({.hz = 293.66, .seconds = 1.4, .cents_at = bend}), ring({440, 1.4})));
  const Signal held = player.held();
  EXPECT_NEAR(centsOff(held, 329.63), 0, 5);
  EXPECT_NEAR(centsOff(held, 440), 0, 5);
  EXPECT_GT(std::min(partialDb(held, 329.63), partialDb(held, 440)), kPresentDb);
  EXPECT_LT(partialDb(held, 293.66), kAbsentDb);
}

TEST(SustainHolding, AVibratoComesToRestInItsMiddleWhereverItStops) {
  for (const double seconds : {1.0, 1.04, 1.08, 1.12}) {
    Player player;
    player.play({.hz = 392, .seconds = seconds, .cents_at = [](double time) {
                   return 40 * std::sin(2 * std::numbers::pi * 6 * time);
                 }});
    EXPECT_NEAR(centsOff(player.held(), 392), 0, 5) << seconds;
  }
}

TEST(SustainHolding, AFingerLeavingTheFretDoesNotFlattenTheNote) {
  Player player;
  player.play({.hz = 330, .cents_at = [](double time) { return -80 * std::max((time - 0.56) / 0.04, 0.0); }});
  EXPECT_NEAR(centsOff(player.held(), 330), 0, 1);
}

TEST(SustainHolding, AnOffsetInTheInputDoesNotPullThePitch) {
  Player player;
  player.play(mixed(Signal(96000, 0.01F), joined(silence(0.5), ring({82.41, 1.2, 0.05}))));
  EXPECT_NEAR(centsOff(player.held(), 82.41), 0, 1);
}

TEST(SustainHolding, AHammerOnMovesTheNoteAndKeepsItsLevel) {
  Player player;
  const Signal output =
      player.play({.hz = 220, .seconds = 1.3, .cents_at = [](double time) { return time < 0.8 ? 0 : 500; }});
  const Signal held = player.held();
  EXPECT_NEAR(centsOff(held, 293.66), 0, 1);
  EXPECT_NEAR(levelDb(held), levelDb(cut(output, 0.5, 0.7)), 1.5);
  EXPECT_LT(partialDb(held, 220), kAbsentDb);
}

TEST(SustainHolding, TheLastNoteOfAFastLineIsTheOneThatStays) {
  Player player;
  for (const double hz : {220.0, 246.94, 261.63, 293.66, 329.63}) {
    player.play({hz, 0.11});
  }
  const Signal held = player.held();
  EXPECT_NEAR(centsOff(held, 329.63), 0, 2);
  EXPECT_LT(partialDb(held, 293.66), kAbsentDb);
}

TEST(SustainHolding, ASoftNoteReplacesALoudOne) {
  Player player;
  player.play({196, 0.5, 0.4});
  player.play({261.63, 0.6, 0.04});
  const Signal held = player.held();
  EXPECT_NEAR(partialDb(held, 261.63), -30, 2);
  EXPECT_LT(partialDb(held, 196), kAbsentDb);
}

TEST(SustainHolding, ANoteSwelledInWithTheVolumeKnobIsHeldAtItsPeak) {
  Signal swell = ring({246.94, 1.4});
  for (size_t frame = 0; frame < swell.size(); ++frame) {
    swell[frame] *= static_cast<float>(std::pow(std::min(static_cast<double>(frame) / kTestRate.hz() / 0.8, 1.0), 2));
  }
  Player player;
  player.play(swell);
  EXPECT_NEAR(levelDb(player.held()), levelDb(cut(swell, 0.7, 0.9)), 3);
}

TEST(SustainHolding, AStringLeftRingingWhenAChordIsLiftedDoesNotReplaceIt) {
  Player player;
  player.play(mixed(strum({130.81, 164.81, 261.63}), ring({196, 1.6, 0.08})));
  const Signal held = player.held();
  EXPECT_GT(std::min(partialDb(held, 164.81), partialDb(held, 196)), kPresentDb);
}

TEST(SustainHolding, AStringThatBeatsThroughSilenceDoesNotReplaceItself) {
  Player player;
  const Signal beating =
      mixed(ring({.hz = 659, .seconds = 3, .partials = 1}), ring({.hz = 659.9, .seconds = 3, .partials = 1}));
  const Signal output = player.play(beating);
  EXPECT_NEAR(levelDb(player.held()), levelDb(cut(output, 0.3, 0.4)), 1.5);
}

TEST(SustainHolding, HumHissAndScrapesAreNeverHeld) {
  Signal scrape = noise(0.3, 0.3F);
  std::partial_sum(scrape.begin(), scrape.end(), scrape.begin(),
                   [](float low, float in) { return 0.9F * low + 0.1F * in; });
  for (const Signal& input :
       {humAndHiss(1, 50, 0.004F), humAndHiss(1, 60, 0.004F), sine(100, 1, 0.005F), noise(1, 0.1F), scrape}) {
    EXPECT_TRUE(Player("sensitivity=1").play(input) == input);
  }
}

TEST(SustainHolding, AScrapeLeavesTheHeldNoteAsItWas) {
  Player player;
  player.play({220});
  const double before = levelDb(player.held());
  EXPECT_NEAR(partialDb(player.play(noise(0.15, 0.02F)), 220), partialDb(player.held(), 220), 1);
  EXPECT_NEAR(levelDb(player.held()), before, 0.1);
}

TEST(SustainHolding, ASteadyWhineIsNotTakenForANoteAfterAKnock) {
  Player player;
  const Signal playing = joined(joined(silence(1.5), ring({220})), joined(silence(1.5), noise(0.02, 0.01F)));
  player.play(mixed(sine(1000, 4.3, 0.003F), playing));
  EXPECT_NEAR(player.status().pitch_hz, 220, 1);
}

TEST(SustainHolding, AQuietNoteOverHumAndHissIsHeldWithoutThem) {
  Player player;
  player.play(mixed(humAndHiss(2, 60, 1.5e-4F), joined(silence(0.3), ring({146.83, 1.2, 0.02}))));
  const Signal held = player.held();
  EXPECT_NEAR(centsOff(held, 146.83), 0, 1);
  EXPECT_LT(partialDb(held, 60), partialDb(held, 146.83) - 55);
  EXPECT_LT(clickDb(held), levelDb(held) - 40);
}

TEST(SustainHolding, NeitherLevelNorPitchDriftsOverMinutes) {
  constexpr dsp::SampleRate kRate = dsp::kLowestRate;  // rounding adds up by the hop, whatever the rate
  Player player("", kRate);
  player.play({880});
  const Signal first = player.held();
  player.rest(120);
  const Signal last = player.held();
  EXPECT_NEAR(levelDb(last), levelDb(first), 0.01);
  EXPECT_NEAR(centsOff(last, 880, kRate), centsOff(first, 880, kRate), 0.01);
}

}  // namespace backline::test::sustain
