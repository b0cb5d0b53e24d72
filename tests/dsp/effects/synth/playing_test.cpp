// How the synth answers a player.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "dsp/analysis/semitones.hpp"
#include "dsp/effect/values.hpp"
#include "dsp/effects/synth/synth.hpp"
#include "tests/dsp/analysis/playing.hpp"
#include "tests/support/pedal.hpp"
#include "tests/support/recordings.hpp"

namespace backline::test {
namespace {

constexpr double kLeadInS = 0.05;

/// A bare sine, whose every cycle can be timed. The lead-in is taken off again.
Signal sineVoice(const std::string& settings, const Signal& input) {
  Pedal pedal(dsp::Synth::kType, "wave=sine cutoff_hz=20000 sweep_oct=0 " + settings);
  pedal.play(silence(kLeadInS));
  return leftOf(pedal.play(input));
}

struct Cycle {
  double end_s;
  double hz;
};

std::vector<Cycle> cyclesOf(const Signal& voice) {
  std::vector<Cycle> cycles;
  double last_s = 0;
  for (size_t frame = 1; frame < voice.size(); ++frame) {
    if (voice[frame - 1] == 0) {
      last_s = 0;
    } else if (voice[frame - 1] < 0 && voice[frame] > 0) {
      const double now_s =
          (static_cast<double>(frame) - voice[frame] / (voice[frame] - voice[frame - 1])) / kTestRate.hz();
      if (last_s > 0) {
        cycles.push_back({now_s, 1 / (now_s - last_s)});
      }
      last_s = now_s;
    }
  }
  return cycles;
}

double semitonesAt(const Signal& voice, double time_s, double reference_hz) {
  const std::vector<Cycle> cycles = cyclesOf(voice);
  const auto found = std::find_if(cycles.begin(), cycles.end(), [&](Cycle cycle) { return cycle.end_s >= time_s; });
  return found == cycles.end() ? NAN : dsp::centsAbove({found->hz}, {reference_hz}) / 100;
}

double widestErrorCents(const Signal& voice, double hz) {
  const std::vector<Cycle> cycles = cyclesOf(voice);
  double widest = cycles.empty() ? INFINITY : 0;
  for (const Cycle& cycle : cycles) {
    widest = std::max(widest, centsOff(cycle.hz, hz));
  }
  return widest;
}

/// From 330 Hz up a whole tone, between 0.2 s and 0.6 s.
Signal slowBend() {
  return sung([](double time) { return 330 * std::exp2(std::clamp(5 * (time - 0.2), 0.0, 2.0) / 12); }, 0.8);
}

TEST(Synth, IsInTuneFromItsFirstCycleToItsLastOnBassAndGuitar) {
  for (const double hz : {30.87, 41.2, 82.41, 196.0, 659.26, 1318.5}) {
    const Signal pick = mixed(plucked(hz, 0.4), noise(0.004, 0.1F));
    EXPECT_LT(widestErrorCents(sineVoice("", joined(pick, silence(0.2))), hz), 25) << hz;
  }
}

TEST(Synth, GoesFromNoteToNoteWithNoPitchBetweenAndNoGap) {
  const Signal voice = sineVoice("dynamics=0", joined(plucked(440, 0.3), plucked(587.33, 0.3)));
  const std::vector<Cycle> cycles = cyclesOf(voice);
  EXPECT_LE(
      std::count_if(cycles.begin(), cycles.end(),
                    [](Cycle cycle) { return std::min(centsOff(cycle.hz, 440), centsOff(cycle.hz, 587.33)) > 25; }),
      1);
  EXPECT_NEAR(semitonesAt(voice, 0.325, 440), 5, 0.1);
  for (int step = 0; step < 10; ++step) {
    EXPECT_GT(peakDb(cut(voice, 0.28 + 0.005 * step, 0.285 + 0.005 * step)), peakDb(voice) - 6) << step;
  }
}

TEST(Synth, TheOldNoteDoesNotLeapUpWithTheNextPluck) {
  const Signal voice = sineVoice("dynamics=1", joined(plucked(220, 0.3, 0.02), plucked(82.41, 0.3, 0.3)));
  EXPECT_LT(peakDb(cut(voice, 0.3, 0.315)), peakDb(cut(voice, 0.27, 0.29)) + 1);
}

TEST(Synth, FollowsABend) {
  const Signal voice = sineVoice("", slowBend());
  for (const double semitones : {0.0, 0.5, 1.25, 2.0}) {
    EXPECT_NEAR(semitonesAt(voice, 0.215 + semitones / 5, 330), semitones, 0.12);
  }
}

TEST(Synth, SnapPlaysOnlySemitones) {
  const Signal voice = sineVoice("snap=on", slowBend());
  const std::vector<Cycle> cycles = cyclesOf(voice);
  EXPECT_LE(std::count_if(cycles.begin(), cycles.end(),
                          [](Cycle cycle) { return std::abs(std::remainder(dsp::midiNumber({cycle.hz}), 1)) > 0.05; }),
            5);
  EXPECT_NEAR(semitonesAt(voice, 0.7, 329.63), 2, 0.005);
}

TEST(Synth, TheReleaseKeepsItsPitchWhenALiftedFingerPullsTheStringFlat) {
  Signal string = sung([](double time) { return 440 * std::exp2(-std::max(0.0, time - 0.3) * 20 / 12); }, 0.36);
  for (size_t frame = kTestRate.frames({0.3}); frame < string.size(); ++frame) {
    string[frame] *= dsp::Decibels{-600 * (static_cast<double>(frame) / kTestRate.hz() - 0.3)}.gain();
  }
  EXPECT_NEAR(semitonesAt(sineVoice("release_ms=500", joined(string, silence(0.2))), 0.5, 440), 0, 0.2);
}

TEST(Synth, ShiftsByOctaves) {
  for (const int octave : {-2, -1, 1, 2}) {
    EXPECT_NEAR(semitonesAt(sineVoice(fmt::format("octave={}", octave), plucked(220, 0.3)), 0.2, 220), 12 * octave,
                0.05);
  }
}

TEST(Synth, GlidesEvenlyWithinAPhraseAndNotAfterARest) {
  const Signal second = plucked(660, 0.4);
  const Signal slurred = sineVoice("glide_ms=200", joined(plucked(440, 0.2), second));
  const double early = semitonesAt(slurred, 0.26, 440);
  EXPECT_NEAR(semitonesAt(slurred, 0.36, 440) - early, 7.02 / 2, 0.1);
  EXPECT_NEAR(semitonesAt(slurred, 0.43, 440), 7.02, 0.05);
  const Signal apart = sineVoice("glide_ms=200", joined(joined(plucked(440, 0.2), silence(0.3)), second));
  EXPECT_NEAR(semitonesAt(apart, 0.52, 440), 7.02, 0.1);
}

TEST(Synth, DynamicsSetsHowMuchOfThePlayersLevelIsKept) {
  for (const double dynamics : {0.0, 0.5, 1.0}) {
    const auto level_for = [&](double level) {
      return levelDb(cut(sineVoice(fmt::format("dynamics={}", dynamics), held(220, 0.3, {.level = level})), 0.2, 0.3));
    };
    EXPECT_NEAR(level_for(0.2) - level_for(0.02), 20 * dynamics, 0.1);
  }
}

TEST(Synth, OpensAtOneThresholdAndClosesAtTheOther) {
  Signal tone = held(440, 1.2, {.partials = {1}, .level = 1});
  for (size_t frame = 0; frame < tone.size(); ++frame) {  // from -50 dB to -20 dB and back, at 50 dB a second
    tone[frame] *= dsp::Decibels{-20 - 50 * std::abs(static_cast<double>(frame) / kTestRate.hz() - 0.6)}.gain();
  }
  for (const std::string source : {"oscillator", "guitar"}) {
    const Signal voice = sineVoice("open_db=-30 close_db=-40 release_ms=5 source=" + source, tone);
    const auto sounds = [](float sample) { return sample != 0; };
    const auto first = std::find_if(voice.begin(), voice.end(), sounds);
    const auto last = std::find_if(voice.rbegin(), voice.rend(), sounds).base();
    EXPECT_NEAR(static_cast<double>(first - voice.begin()) / kTestRate.hz(), 0.4, 0.005) << source;
    EXPECT_NEAR(static_cast<double>(last - voice.begin()) / kTestRate.hz(), 1.015, 0.005) << source;
  }
}

TEST(Synth, APickRestartsTheEnvelopeAndAHammerOnDoesNot) {
  const std::string settings = "dynamics=0 decay_ms=100 sustain=0.1";
  const Signal picked = sineVoice(settings, joined(plucked(330, 0.4), plucked(370, 0.2)));
  const Signal hammered = sineVoice(settings, sung([](double time) { return time < 0.4 ? 330 : 370; }, 0.6));
  EXPECT_NEAR(semitonesAt(hammered, 0.47, 370), 0, 0.05);
  EXPECT_NEAR(peakDb(cut(picked, 0.4, 0.5)) - peakDb(cut(hammered, 0.4, 0.5)), 20, 1.5);
}

TEST(Synth, ASwellHidesThePickEvenWhileTheLastChordRings) {
  const Signal chord = mixed(mixed(plucked(110, 0.5), plucked(164.8, 0.5)), plucked(277.2, 0.5));
  const Signal input = mixed(held(220, 1, {.level = 0.01}), joined(silence(0.5), chord));
  const Signal voice = sineVoice("source=guitar attack_ms=300", input);
  EXPECT_LT(peakDb(cut(voice, 0.5, 0.515)), peakDb(input) - 20);
  EXPECT_LT(residualDb(cut(voice, 0.85, 0.95), cut(input, 0.85, 0.95)), -30);
}

TEST(Synth, HumAndHissPlayNothing) {
  const Signal idle = mixed(hum(60, 1, 0.005), noise(1, 0.003F));
  EXPECT_EQ(sineVoice("", idle), Signal(idle.size()));
}

TEST(Synth, NoKnobClicksWhileANoteSounds) {
  const Signal tone = sine(217, 0.55);
  for (const dsp::Param& param : dsp::Synth::kParams) {
    if (param.on_change != dsp::OnChange::kSet || param.id == "wave") {  // a saw is all clicks
      continue;
    }
    Pedal pedal(dsp::Synth::kType, "wave=sine");
    Signal output = leftOf(pedal.play(cut(tone, 0, 0.2511)));
    pedal.set(param.id, dsp::formatValue(param, param.max));
    output = joined(output, leftOf(pedal.play(cut(tone, 0.2511, 0.4032))));
    pedal.set(param.id, dsp::formatValue(param, param.min));
    output = joined(output, leftOf(pedal.play(cut(tone, 0.4032, 0.55))));
    EXPECT_LT(clickDb(cut(output, 0.2, 0.55)), -60) << param.id;
  }
}

TEST(Synth, AMixOfZeroIsExactlyDry) {
  const Signal input = plucked(220, 0.2);
  EXPECT_TRUE(sineVoice("mix=0", input) == input);
}

class SynthOnRecordings : public WithRecordings {};

// A hard pluck is up to 70 cents sharp by itself.
TEST_F(SynthOnRecordings, StartsNearlyEveryRealNoteOnItsOwnPitch) {
  int notes = 0;
  std::vector<std::string> chirped;
  for (const RecordedNote& note : recordedNotes()) {
    if (note.instrument.starts_with("electric") || note.instrument.starts_with("bass")) {
      ++notes;
      if (widestErrorCents(sineVoice("", cut(readRecording(note.file), 0, note.onset_s + 0.25)), note.f0_hz) > 100) {
        chirped.push_back(note.file);
      }
    }
  }
  fmt::print("{} of {} notes stray by more than a semitone\n", chirped.size(), notes);
  EXPECT_LE(chirped.size(), notes * 3 / 100) << testing::PrintToString(chirped);
}

}  // namespace
}  // namespace backline::test
