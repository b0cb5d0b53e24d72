#include "dsp/effects/amp/amp.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <numeric>

#include "tests/dsp/nam/model_files.hpp"
#include "tests/dsp/nam/scalar_network.hpp"
#include "tests/support/loudness.hpp"
#include "tests/support/pedal.hpp"

namespace backline::test {
namespace {

Pedal ampWith(const std::string& file, std::string_view settings = {}, dsp::SampleRate rate = kTestRate) {
  return Pedal(dsp::Amp::kType, settings, rate, dsp::readAmpModel(file));
}

/// Distorts, clips lopsidedly and rests at an offset.
std::string smallAmpFile() { return waveNetFile({{.channels = 3, .dilations = {1, 7, 100}}}); }

double gainDbAt(Pedal pedal, double hz, dsp::SampleRate rate = kTestRate) {
  const Signal output = leftOf(pedal.play(sine(hz, 0.3, 0.1F, rate)));
  return dsp::Decibels::ofGain(amplitudeAt(cut(output, 0.1, 0.3, rate), hz, rate) / 0.1).value;
}

TEST(Amp, WithNoModelItIsAStereoWire) {
  StereoSignal frames{{0.5F, -0.25F}, {0.1F, 0.9F}};
  const StereoSignal input = frames;
  Pedal pedal(dsp::Amp::kType, "gain_db=24");
  pedal.effect().process(frames);
  EXPECT_EQ(frames, input);
  EXPECT_EQ(pedal.effect().latency().value, 0);
}

TEST(Amp, EachToneControlMovesItsOwnBand) {
  const std::vector<std::pair<std::string, double>> bands{{"bass_db", 40}, {"middle_db", 650}, {"treble_db", 10000}};
  for (const auto& [knob, own_hz] : bands) {
    for (const auto& [other, hz] : bands) {
      EXPECT_NEAR(gainDbAt(Pedal(dsp::Amp::kType, knob + "=-9"), hz), hz == own_hz ? -9 : 0, 0.3) << knob << hz;
    }
  }
}

TEST(Amp, RawItPlaysTheMidSignalThroughTheModelAsItIs) {
  const Signal mid = noise(0.002, 0.2F);
  StereoSignal frames;
  for (const float sample : mid) {
    frames.push_back({sample + 0.25F, sample - 0.25F});
  }
  Pedal pedal = ampWith(smallAmpFile(), "raw=on");
  pedal.effect().process(frames);
  EXPECT_LT(residualDb(leftOf(frames), playScalar(modelOf(smallAmpFile()).architecture, mid)), -100);
  EXPECT_EQ(leftOf(frames), rightOf(frames));
  EXPECT_EQ(pedal.effect().latency().value, 0);
}

TEST(Amp, GainComesBeforeTheModelAndLevelAfterIt) {
  const Signal input = noise(0.05, 0.05F);
  const Signal hotter = leftOf(ampWith(smallAmpFile()).play(mixed({}, input, 10)));
  const Signal output = leftOf(ampWith(smallAmpFile(), "gain_db=20 level_db=-20").play(input));
  EXPECT_LT(residualDb(output, mixed({}, hotter, 0.1F)), -90);
}

TEST(Amp, SizeChoosesAContainersModel) {
  const std::string file = containerFile({{0.5, linearFile({0.5F})}, {1, linearFile({2})}});
  EXPECT_EQ(ampWith(file, "raw=on size=0.4").play(Signal{1}).front().left, 0.5F);
  EXPECT_EQ(ampWith(file, "raw=on").play(Signal{1}).front().left, 2);
}

TEST(Amp, ModelsOfAnyLoudnessLeaveAGuitarAboutAsLoudAsItCame) {
  for (const std::string& file : {linearFile({0.02F}), linearFile({30}), smallAmpFile(), lstmFile(1, 4)}) {
    EXPECT_NEAR(stereoLoudnessLufs(ampWith(file).play(guitarRiff())), kNormalLufs, 3);
  }
}

TEST(Amp, ASilentModelIsNotBoostedWithoutEnd) { EXPECT_NEAR(gainDbAt(ampWith(linearFile({1e-4F})), 1000), -40, 0.1); }

TEST(Amp, TheOffsetThatLopsidedClippingMakesIsRemoved) {
  const auto offset = [](std::string_view settings) {
    const std::string rectifier = waveNetFile({{.channels = 2, .activation = R"("ReLU")"}});
    const Signal output = cut(leftOf(ampWith(rectifier, settings).play(sine(200, 0.6, 0.5F))), 0.5, 0.6);
    return std::abs(std::accumulate(output.begin(), output.end(), 0.0)) / static_cast<double>(output.size());
  };
  EXPECT_GT(offset("raw=on"), 1e-2);
  EXPECT_LT(offset(""), 1e-4);
}

TEST(Amp, NoKnobClicksWithAModel) {
  const Signal tone = sine(110, 0.7, 0.01F);
  const dsp::AssetPtr model = dsp::readAmpModel(smallAmpFile());
  for (const dsp::Param& param : dsp::Amp::kParams) {
    if (param.on_change == dsp::OnChange::kSet) {
      Pedal pedal(dsp::Amp::kType, fmt::format("{}={}", param.id, param.min), kTestRate, model);
      Signal output = leftOf(pedal.play(cut(tone, 0, 0.2011)));
      pedal.set(param.id, fmt::format("{}", param.max));
      output = joined(output, leftOf(pedal.play(cut(tone, 0.2011, 0.5032))));
      pedal.set(param.id, fmt::format("{}", param.min));
      output = joined(output, leftOf(pedal.play(cut(tone, 0.5032, 0.7))));
      EXPECT_LT(clickDb(output), -60) << param.id;
    }
  }
}

class AmpAtEveryRate : public testing::TestWithParam<int> {
 protected:
  static dsp::SampleRate rate() { return dsp::SampleRate(GetParam()); }
  static std::vector<dsp::AssetPtr> models() {
    static const std::vector read_once{dsp::readAmpModel(smallAmpFile()), dsp::readAmpModel(lstmFile(1, 3))};
    return read_once;
  }
};

INSTANTIATE_TEST_SUITE_P(Amp, AmpAtEveryRate, testing::Values(8000, 44100, 48000, 96000, 192000));

TEST_P(AmpAtEveryRate, SilenceGivesSilenceFromTheFirstFrame) {
  const Signal nothing = silence(0.05, rate());
  EXPECT_TRUE(Pedal(dsp::Amp::kType, "", rate(), models().front()).play(nothing) == StereoSignal(nothing.size()));
  // An LSTM may go on stirring in its last bits.
  EXPECT_LT(peakDb(leftOf(Pedal(dsp::Amp::kType, "", rate(), models().back()).play(nothing))), -120);
}

TEST_P(AmpAtEveryRate, BlockCutsChangeNothingAndAResetForgetsSoundAndNaN) {
  const Signal input = noise(0.03, 0.2F, 1, rate());
  for (const dsp::AssetPtr& model : models()) {
    Pedal pedal(dsp::Amp::kType, "bass_db=3", rate(), model);
    const StereoSignal first = pedal.play(input, dsp::kMaxBlockFrames);
    for (const size_t block_frames : {1, 37}) {
      pedal.play(Signal(101, std::numeric_limits<float>::quiet_NaN()));
      pedal.effect().reset();
      EXPECT_TRUE(pedal.play(input, block_frames) == first) << block_frames;
    }
  }
}

TEST_P(AmpAtEveryRate, AModelsResonanceStaysAtItsFrequency) {
  Signal comb(25);  // at 48 kHz: a notch at 1 kHz, and a peak at 2 kHz
  comb.front() = comb.back() = 0.5F;
  EXPECT_LT(gainDbAt(ampWith(linearFile(comb), "raw=on", rate()), 1000, rate()), -60);
  EXPECT_NEAR(gainDbAt(ampWith(linearFile(comb), "raw=on", rate()), 2000, rate()), 0, 0.02);
}

TEST_P(AmpAtEveryRate, TheSoundIsDelayedByTheLatencyThatIsReported) {
  Pedal pedal = ampWith(linearFile({1}), "raw=on", rate());
  const double latency_s = pedal.effect().latency().value;
  const auto blip = [&](double delay_s) {
    Signal signal = silence(0.02, rate());
    for (size_t frame = 0; frame < signal.size(); ++frame) {
      const double time_s = static_cast<double>(frame) / rate().hz() - 0.008 - delay_s;
      signal[frame] = static_cast<float>(std::exp(-time_s * time_s / 2e-6) * std::sin(9000 * time_s));
    }
    return signal;
  };
  EXPECT_LT(residualDb(leftOf(pedal.play(blip(0))), blip(latency_s)), -60);
  EXPECT_LT(latency_s, 16.1 / std::min(rate().hz(), 48000.0));
}

}  // namespace
}  // namespace backline::test
