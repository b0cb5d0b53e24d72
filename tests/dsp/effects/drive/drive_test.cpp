#include "dsp/effects/drive/drive.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "dsp/fft/real_fft.hpp"
#include "tests/dsp/effects/tone_probes.hpp"
#include "tests/dsp/instruction_sets.hpp"
#include "tests/support/loudness.hpp"

namespace backline::test {
namespace {

class EveryVoicing : public testing::TestWithParam<std::string_view> {
 protected:
  static Pedal drive(std::string_view settings = {}, dsp::SampleRate rate = kTestRate) {
    return Pedal(dsp::Drive::kType, fmt::format("voicing={} {}", GetParam(), settings), rate);
  }

  /// 0.1 s of the answer to a tone, once the bias has settled.
  static Signal settled(Pedal pedal, double hz, float amplitude, dsp::SampleRate rate = kTestRate) {
    return cut(leftOf(pedal.play(sine(hz, 0.4, amplitude, rate))), 0.3, 0.4, rate);
  }

  /// All that lies below 20 kHz and is no harmonic of a 1.3 kHz tone, against the harmonics.
  static double aliasingDb(std::string_view settings, dsp::SampleRate rate) {
    constexpr size_t kToneBin = 131;  // a prime, so that no alias lands on a harmonic
    dsp::RealFft fft(dsp::RealFft::sizeFor(rate.frames({0.1})));
    const double bin_hz = rate.hz() / static_cast<double>(fft.size());
    const Signal output = leftOf(drive(settings, rate).play(sine(kToneBin * bin_hz, 0.4, 0.25F, rate)));
    std::copy(output.end() - std::ssize(fft.signal()), output.end(), fft.signal().begin());
    fft.forward();
    double harmonics = 0;
    double aliases = 0;
    for (size_t bin = 1; static_cast<double>(bin) * bin_hz < 20000; ++bin) {
      (bin % kToneBin == 0 ? harmonics : aliases) += std::norm(fft.spectrum()[bin]);
    }
    return 10 * std::log10(aliases / harmonics);
  }
};

INSTANTIATE_TEST_SUITE_P(Drive, EveryVoicing, testing::ValuesIn(dsp::kVoicingNames),
                         [](const auto& voicing) { return std::string(voicing.param); });

TEST_P(EveryVoicing, AliasesAtLeast60DbDownEvenAtFullGain) {
  for (const double rate_hz : {44100, 48000, 96000}) {
    EXPECT_LT(aliasingDb("", dsp::SampleRate(rate_hz)), -60) << rate_hz;
    EXPECT_LT(aliasingDb("gain=1", dsp::SampleRate(rate_hz)), -60) << rate_hz;
  }
}

TEST_P(EveryVoicing, IsAboutAsLoudAsTheDryGuitarAtEveryGain) {
  for (const char* gain : {"gain=0", "gain=0.5", "gain=1"}) {
    EXPECT_NEAR(stereoLoudnessLufs(drive(gain).play(guitarRiff())), kNormalLufs, 2) << gain;
  }
}

TEST_P(EveryVoicing, ClipsMoreWithMoreGainAndCleansUpUnderALightHand) {
  const auto third_harmonic = [](std::string_view gain, float amplitude) {
    const Signal output = settled(drive(gain), 200, amplitude);
    return amplitudeAt(output, 600) / amplitudeAt(output, 200);
  };
  EXPECT_GT(third_harmonic("gain=1", 0.03F), 2 * third_harmonic("gain=0", 0.03F));
  EXPECT_GT(third_harmonic("gain=1", 0.25F), 0.05);
  EXPECT_LT(third_harmonic("gain=0", 0.001F), 0.01);
}

TEST_P(EveryVoicing, LeavesNoDcOfItsLopsidedClipping) {
  const Signal output = settled(drive("gain=1"), 200, 0.25F);
  EXPECT_GT(amplitudeAt(output, 400), 1e-4);
  EXPECT_LT(amplitudeAt(output, 0), 1e-4);
}

TEST_P(EveryVoicing, SoundsTheSameAtEveryLiveRate) {
  const Signal native = settled(drive(), 300, 0.1F);
  for (const dsp::SampleRate rate : {dsp::SampleRate(44100), dsp::SampleRate(96000), dsp::kHighestRate}) {
    const Signal other = settled(drive("", rate), 300, 0.1F, rate);
    for (const double hz : {300, 900, 1500}) {
      EXPECT_NEAR(dsp::Decibels::ofGain(amplitudeAt(other, hz, rate) / amplitudeAt(native, hz)).value, 0, 0.5) << hz;
    }
  }
}

TEST_P(EveryVoicing, EachToneKnobLiftsItsOwnBand) {
  const auto lift_db = [](std::string_view setting, double hz) {
    return levelDb(settled(drive(setting), hz, 1e-4F)) - levelDb(settled(drive(), hz, 1e-4F));
  };
  EXPECT_NEAR(lift_db("bass_db=6", 40), 6, 0.7);
  EXPECT_NEAR(lift_db("bass_db=6", 2000), 0, 0.2);
  EXPECT_NEAR(lift_db("middle_db=-6", 700), -6, 1);
  EXPECT_NEAR(lift_db("treble_db=6", 9000), 6, 0.5);
  EXPECT_NEAR(lift_db("treble_db=6", 200), 0, 0.2);
}

TEST_P(EveryVoicing, ThrowingTheGainMakesNoSurge) {
  const Signal tone = sine(217, 0.6, 0.1F);
  for (const auto& [from, to] : {std::pair{"gain=0", "1"}, {"gain=1", "0"}}) {
    Pedal pedal = drive(from);
    const double before_db = peakDb(leftOf(pedal.play(cut(tone, 0, 0.3))));
    pedal.set("gain", to);
    const Signal after = leftOf(pedal.play(cut(tone, 0.3, 0.6)));
    EXPECT_LT(peakDb(after), std::max(before_db, peakDb(cut(after, 0.2, 0.3))) + 3) << from;
  }
}

TEST_P(EveryVoicing, LagsLessThanThreeFrames) { EXPECT_LT(kTestRate.samples(drive().effect().latency()), 3); }

TEST(Drive, EachSideSoundsAsItWouldAloneAsTheInputTurnsStereoAndBack) {
  const Signal left = noise(0.3, 0.05F);
  const Signal right = mixed(left, joined(silence(0.1003), noise(0.05, 0.05F, 2)));
  const auto alone = [](const Signal& side) { return leftOf(Pedal(dsp::Drive::kType, "voicing=lead").play(side)); };
  Pedal pedal(dsp::Drive::kType, "voicing=lead");
  const StereoSignal output = playSides(pedal, left, right);
  EXPECT_TRUE(leftOf(output) == alone(left));
  EXPECT_TRUE(rightOf(output) == alone(right));
}

TEST(Drive, EveryInstructionSetClipsAsTheScalarVersionDoesAndKeepsSilenceExact) {
  const dsp::ClipCurve curve{.gain = 5.3F, .bias = -0.37F, .bleed = 0.02F};
  const auto clipped = [&](decltype(dsp::clip) clip, const Signal& input) {
    Signal output(128);
    clip(curve, input.data(), output);
    return output;
  };
  const Signal input = noise(0.01, 1);
  forEachInstructionSet([&] {
    EXPECT_LT(residualDb(clipped(dsp::clip, input), clipped(dsp::clipScalar, input)), -120);
    EXPECT_TRUE(clipped(dsp::clip, silence(0.01)) == Signal(128));
  });
}

}  // namespace
}  // namespace backline::test
