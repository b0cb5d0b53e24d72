#include "dsp/analysis/tracker.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/analysis/methods.hpp"
#include "tests/dsp/analysis/playing.hpp"

namespace backline::test {
namespace {

std::vector<TimedPitch> trackOf(std::span<const float> signal, dsp::SampleRate rate = kTestRate) {
  return pitchesOf(*makePitchDetector(dsp::PitchMethod::kTracker, rate, rangeOf(dsp::Instrument::kAny)), signal, rate);
}

/// The largest error from `from_s` on. No pitch counts as a huge one.
double worstCents(const std::vector<TimedPitch>& track, double from_s, const std::function<double(double)>& hz) {
  double worst = 0;
  for (const auto& [time_s, pitch] : track) {
    worst = time_s < from_s ? 0 : std::max(worst, centsOff(pitch.frequency_hz, hz(time_s)));
  }
  return worst;
}

double worstCents(const std::vector<TimedPitch>& track, double from_s, double hz) {
  return worstCents(track, from_s, [hz](double /*time*/) { return hz; });
}

size_t voicedCount(const std::vector<TimedPitch>& track) {
  return std::count_if(track.begin(), track.end(), [](const TimedPitch& row) { return row.pitch.voiced; });
}

}  // namespace

TEST(Tracker, FindsEveryPitchFrom30HzTo2kHzAtEveryRate) {
  for (const double rate_hz : {8000, 11025, 16000, 22050, 44100, 48000, 96000, 192000}) {
    const dsp::SampleRate rate(rate_hz);
    for (int step = 0; step <= 15; ++step) {
      const double hz = 30 * std::pow(2000.0 / 30, step / 15.0);
      EXPECT_LT(worstCents(trackOf(held(hz, 0.2, {.rate = rate}), rate), 0.15, hz), 3) << hz << " Hz at " << rate_hz;
    }
  }
}

TEST(Tracker, LocksWithinTwoAndAHalfPeriodsOr10MsAndGivesNoOtherPitchFirst) {
  for (const double hz : {41.2, 82.4, 196.0, 440.0, 1318.5}) {
    const auto track = trackOf(joined(silence(0.05), held(hz, 0.15, {.partials = {1, 0.6, 0.25, 0.08, 0.02}})));
    EXPECT_LT(worstCents(track, 0.05 + std::max(2.5 / hz, 0.01), hz), 25) << hz;
    for (const auto& [time_s, pitch] : track) {
      EXPECT_TRUE(!pitch.voiced || centsOff(pitch.frequency_hz, hz) < 50) << hz << " Hz at " << time_s;
    }
  }
}

TEST(Tracker, HearsAWeakOrMissingFundamental) {
  for (const auto& partials : {std::vector{0.15, 1.0, 0.15, 0.3}, std::vector{0.0, 1.0, 0.7, 0.5}}) {
    EXPECT_LT(worstCents(trackOf(held(82.4, 0.3, {.partials = partials})), 0.1, 82.4), 3);
  }
}

TEST(Tracker, KeepsItsOctaveWhileTheOddPartialsFade) {
  const Signal even = held(440, 1.2, {.partials = {0, 1, 0, 0.3}});
  const Signal odd = held(440, 1.2, {.partials = {0.6, 0, 0.3}, .decay_per_s = 1.7});
  EXPECT_LT(worstCents(trackOf(mixed(even, odd)), 0.05, 440), 3);
}

TEST(Tracker, FollowsALegatoLeapOfAnOctaveEitherWay) {
  for (const double next_hz : {110.0, 440.0}) {
    const auto leap = [next_hz](double time) { return time < 0.3 ? 220 : next_hz; };
    EXPECT_LT(worstCents(trackOf(sung(leap, 0.5)), 0.37, next_hz), 3) << next_hz;
  }
}

TEST(Tracker, FollowsVibratoAndASlideAbout10MsBehind) {
  const auto vibrato = [](double time) { return 330 * std::exp2(std::sin(2 * std::numbers::pi * 6 * time) / 24); };
  const auto slide = [](double time) { return 110 * std::exp2(std::clamp(2 * (time - 0.1), 0.0, 1.0)); };
  for (const auto& line : {std::function<double(double)>(vibrato), std::function<double(double)>(slide)}) {
    EXPECT_LT(worstCents(trackOf(sung(line, 0.7)), 0.05, [&line](double time) { return line(time - 0.012); }), 15);
  }
}

TEST(Tracker, NamesTheNewNoteWhileTheLastOneRingsUnderIt) {
  const Signal ringing = held(247, 0.6, {.level = 0.1, .decay_per_s = 1});
  const Signal fourth_above = joined(silence(0.3), held(329.6, 0.3));
  EXPECT_LT(worstCents(trackOf(mixed(ringing, fourth_above)), 0.35, 329.6), 25);
}

TEST(Tracker, GivesNoPitchToSilenceHissOrHum) {
  EXPECT_EQ(voicedCount(trackOf(silence(0.2))), 0);
  EXPECT_EQ(voicedCount(trackOf(Signal(9600, 0.1F))), 0);
  EXPECT_EQ(voicedCount(trackOf(noise(2, 0.05F))), 0);
  for (const double mains_hz : {50, 60}) {
    EXPECT_EQ(voicedCount(trackOf(mixed(hum(mains_hz, 1, 0.003), noise(1, 0.001F)))), 0) << mains_hz;
  }
}

TEST(Tracker, TakesNeitherASoftLowNoteNorALoudOneAtTheMainsFrequencyForHum) {
  EXPECT_LT(worstCents(trackOf(held(61.74, 0.3, {.level = 0.002})), 0.1, 61.74), 3);
  EXPECT_LT(worstCents(trackOf(held(60, 0.3)), 0.1, 60), 3);
}

TEST(Tracker, HoldsANoteThroughHumAndHiss20DbDown) {
  for (const double hz : {82.4, 196.0, 880.0}) {
    const Signal noisy = mixed(mixed(held(hz, 0.4), hum(60, 0.4, 0.013)), noise(0.4, 0.013F));
    EXPECT_LT(worstCents(trackOf(noisy), 0.06, hz), 20) << hz;
  }
}

TEST(Tracker, ConfidenceFallsAsNoiseRises) {
  const auto confidence = [](float noise_rms) {
    return trackOf(mixed(held(220, 0.2), noise(0.2, noise_rms))).back().pitch.confidence;
  };
  EXPECT_GT(confidence(1e-4F), 0.99);
  EXPECT_LT(confidence(0.06F), 0.97);
  EXPECT_GT(confidence(0.06F), 0.6);
}

}  // namespace backline::test
