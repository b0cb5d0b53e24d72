#include "dsp/effects/cab/cab.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/dsp/convolution/responses.hpp"
#include "tests/dsp/effects/tone_probes.hpp"
#include "tests/support/loudness.hpp"

namespace backline::test {
namespace {

Pedal cabWith(dsp::AssetPtr response, std::string_view settings = {}, dsp::SampleRate rate = kTestRate) {
  return Pedal(dsp::Cab::kType, settings, rate, std::move(response));
}

TEST(Cab, RawIsPlainConvolution) {
  const Signal response = joined(silence(0.003), dyingNoise(9600));
  const Signal input = noise(0.5, 0.1F, 2);
  const StereoSignal output = cabWith(responseOf({response}), "raw=on").play(input);
  EXPECT_LT(residualDb(leftOf(output), convolved(input, response)), -120);
  EXPECT_TRUE(leftOf(output) == rightOf(output));
}

TEST(Cab, KeepsTheSidesApartWithAMonoOrAStereoResponse) {
  const Signal left = noise(0.2, 0.1F, 2);
  const Signal right = joined(cut(left, 0, 0.0501), cut(noise(0.2, 0.1F, 3), 0.0501, 0.2));  // mono at first
  for (const std::vector<Signal>& channels :
       {std::vector(1, dyingNoise(5000)), std::vector{dyingNoise(5000), dyingNoise(5000, 4)}}) {
    Pedal cab = cabWith(responseOf(channels), "raw=on");
    const StereoSignal output = playSides(cab, left, right);
    EXPECT_LT(residualDb(leftOf(output), convolved(left, channels.front())), -120);
    EXPECT_LT(residualDb(rightOf(output), convolved(right, channels.back())), -120);
  }
}

TEST(Cab, KeepsAResponsesToneAtAnyPairOfRatesEvenIfItStartsAbruptly) {
  const Signal response{1, 0, -0.4F, 0.2F, 0, 0, 0.1F};
  for (const double file_hz : {8000, 44100, 48000, 384000}) {
    for (const double rate_hz : {8000, 44100, 48000, 96000, 192000}) {
      const dsp::SampleRate file_rate(file_hz);
      const dsp::SampleRate rate(rate_hz);
      Pedal cab = cabWith(responseOf({response}, file_rate), "raw=on", rate);
      const Signal played = impulseResponseOf(cab, rate);
      const double lower_hz = std::min(file_hz, rate_hz);
      for (const double hz : {50.0, 1000.0, 0.4 * lower_hz}) {
        EXPECT_NEAR(responseDb(played, hz, rate), responseDb(response, hz, file_rate), 0.05)
            << file_hz << " " << rate_hz;
      }
      EXPECT_LE(cab.effect().latency().value, file_hz == rate_hz ? 0 : 12.001 / lower_hz);
    }
  }
}

TEST(Cab, MatchesTheLevelOfLoudAndFaintFilesAndDropsTheirLeadingSilence) {
  const Signal riff = guitarRiff();
  const Signal speaker = dsp::speakerResponse(2).channels.front();
  const Signal plain = leftOf(cabWith(responseOf({speaker})).play(riff));
  EXPECT_NEAR(loudnessLufs(plain), kNormalLufs, 1.5);
  for (const float gain : {0.001F, 30000.0F}) {
    const Signal padded = joined(joined(silence(0.01), mixed({}, speaker, gain)), silence(1));
    Pedal cab = cabWith(responseOf({padded}));
    EXPECT_LT(residualDb(leftOf(cab.play(riff)), plain), -60);
    EXPECT_LT(cab.effect().longestPause().value, 0.05);
  }
}

TEST(Cab, BlocksDcUnlessRaw) {
  const Signal offset(kTestRate.frames({0.3}), 0.1F);
  EXPECT_NEAR(cabWith(responseOf({{1}})).play(offset).back().left, 0, 1e-4);
  EXPECT_EQ(cabWith(responseOf({{1}}), "raw=on").play(offset).back().left, 0.1F);
}

TEST(Cab, CutsLevelAndMixDoWhatTheySay) {
  Pedal cut_cab = cabWith(responseOf({{1}}), "raw=on low_cut_hz=100 high_cut_hz=6000 level_db=-6");
  const Signal played = impulseResponseOf(cut_cab);
  EXPECT_NEAR(responseDb(played, 100), -9, 0.05);
  EXPECT_NEAR(responseDb(played, 800), -6, 0.05);
  EXPECT_NEAR(responseDb(played, 6000), -9, 0.05);
  EXPECT_EQ(leftOf(cabWith(responseOf({{0, 1}}), "raw=on mix=0.25").play(Signal{1, 0})), (Signal{0.75F, 0.25F}));
}

TEST(Cab, EveryBuiltInSpeakerPassesAGuitarsRangeAtItsLoudnessAndAlikeAtEveryRate) {
  for (const std::string_view name : dsp::kSpeakerNames) {
    SCOPED_TRACE(name);
    const std::string setting = fmt::format("speaker={}", name);
    EXPECT_NEAR(stereoLoudnessLufs(cabWith({}, setting).play(guitarRiff())), kNormalLufs, 1.5);
    Pedal cab = cabWith({}, setting);
    const Signal played = impulseResponseOf(cab);
    EXPECT_LT(responseDb(played, 20), -12);
    EXPECT_LT(responseDb(played, 10000), -24);
    for (const dsp::SampleRate rate : {dsp::SampleRate(44100), dsp::SampleRate(96000)}) {
      Pedal other = cabWith({}, setting, rate);
      const Signal resampled = impulseResponseOf(other, rate);
      for (const double hz : {110, 440, 2500, 6400}) {
        EXPECT_NEAR(responseDb(resampled, hz, rate), responseDb(played, hz), 0.1);
      }
    }
  }
}

}  // namespace
}  // namespace backline::test
