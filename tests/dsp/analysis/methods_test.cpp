// What holds for every method.
#include "dsp/analysis/methods.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <limits>
#include <string>

#include "tests/dsp/analysis/playing.hpp"

namespace backline::test {
namespace {

constexpr std::array kMethodRates{dsp::kLowestRate, dsp::SampleRate{44100}, dsp::kHighestRate};

/// Noise at every scale from the smallest float to infinity, with NaNs.
Signal garbage() {
  Signal signal = noise(0.1, 1);
  for (size_t index = 0; index < signal.size(); ++index) {
    signal[index] = index % 97 == 0 ? std::numeric_limits<float>::quiet_NaN()
                                    : std::ldexp(signal[index], static_cast<int>(index / 16) - 150);
  }
  return signal;
}

}  // namespace

class EveryPitchMethod : public testing::TestWithParam<size_t> {
 protected:
  static auto make(dsp::SampleRate rate = kTestRate, dsp::Instrument instrument = dsp::Instrument::kGuitar) {
    return makePitchDetector(static_cast<dsp::PitchMethod>(GetParam()), rate, rangeOf(instrument));
  }
};

class EveryOnsetMethod : public testing::TestWithParam<size_t> {
 protected:
  static auto make(dsp::SampleRate rate = kTestRate) {
    return makeOnsetDetector(static_cast<dsp::OnsetMethod>(GetParam()), rate, rangeOf(dsp::Instrument::kGuitar));
  }
};

TEST_P(EveryPitchMethod, FindsANoteAtEveryRateForEveryInstrument) {
  for (const dsp::SampleRate rate : kMethodRates) {
    const Signal note = held(329.6, 0.2, {.rate = rate});
    for (const auto instrument : {dsp::Instrument::kAny, dsp::Instrument::kGuitar, dsp::Instrument::kBass}) {
      const dsp::Pitch pitch = pitchesOf(*make(rate, instrument), note).back().pitch;
      EXPECT_TRUE(pitch.voiced);
      EXPECT_LT(centsOff(pitch.frequency_hz, 329.6), 10) << rate.hz();
      EXPECT_THAT(pitch.confidence, testing::AllOf(testing::Gt(0.3), testing::Le(1)));
    }
  }
}

TEST_P(EveryPitchMethod, LetsGoInSilence) {
  EXPECT_EQ(pitchesOf(*make(), joined(held(220, 0.2), silence(0.15))).back().pitch, dsp::Pitch{});
}

TEST_P(EveryPitchMethod, StaysFiniteThroughGarbageAndRecoversUnaided) {
  const auto track = pitchesOf(*make(), joined(garbage(), held(220, 0.4)));
  for (const auto& [time_s, pitch] : track) {
    ASSERT_TRUE(std::isfinite(pitch.frequency_hz) && pitch.confidence >= 0 && pitch.confidence <= 1) << time_s;
  }
  EXPECT_LT(centsOff(track.back().pitch.frequency_hz, 220), 10);
}

TEST_P(EveryPitchMethod, IsAsNewAfterAReset) {
  const auto used = make();
  pitchesOf(*used, joined(garbage(), held(147, 0.1537)));
  used->reset();
  EXPECT_EQ(used->pitch(), dsp::Pitch{});
  const Signal notes = joined(plucked(220, 0.15), plucked(294, 0.15));
  EXPECT_EQ(pitchesOf(*used, notes), pitchesOf(*make(), notes));
}

INSTANTIATE_TEST_SUITE_P(Analysis, EveryPitchMethod, testing::Range<size_t>(0, dsp::kPitchMethodNames.size()),
                         [](const auto& method) { return std::string(dsp::kPitchMethodNames.at(method.param)); });

TEST_P(EveryOnsetMethod, HearsEachDetachedNoteOnceAtEveryRate) {
  for (const dsp::SampleRate rate : kMethodRates) {
    const Signal rest = silence(0.15, rate);
    const Signal notes =
        joined(joined(joined(rest, plucked(82.4, 0.3, 0.15, rate)), rest), plucked(660, 0.2, 0.15, rate));
    EXPECT_THAT(onsetsOf(*make(rate), notes, rate),
                testing::ElementsAre(testing::DoubleNear(0.165, 0.015), testing::DoubleNear(0.615, 0.015)))
        << rate.hz();
  }
}

TEST_P(EveryOnsetMethod, HearsMoreOnceTheSensitivityIsTurnedUp) {
  Signal notes;
  for (const double level : {0.2, 0.2, 0.1, 0.05, 0.02, 0.005, 0.001, 0.002}) {
    notes = joined(joined(notes, plucked(196, 0.2, level)), silence(0.03));
  }
  const auto detector = make();
  detector->setSensitivity(0);
  const size_t dull = onsetsOf(*detector, notes).size();
  detector->setSensitivity(1);
  EXPECT_GT(onsetsOf(*detector, notes).size(), dull);
}

TEST_P(EveryOnsetMethod, IsAsNewAfterAReset) {
  const auto used = make();
  onsetsOf(*used, joined(garbage(), held(147, 0.1537)));
  used->reset();
  const Signal notes = joined(joined(plucked(220, 0.15), silence(0.1)), plucked(294, 0.15, 0.05));
  EXPECT_THAT(onsetsOf(*used, notes), testing::AllOf(testing::Not(testing::IsEmpty()), onsetsOf(*make(), notes)));
}

INSTANTIATE_TEST_SUITE_P(Analysis, EveryOnsetMethod, testing::Range<size_t>(0, dsp::kOnsetMethodNames.size()),
                         [](const auto& method) { return std::string(dsp::kOnsetMethodNames.at(method.param)); });

}  // namespace backline::test
