// Changing between two high-gain amp presets in mid-note, through the whole engine.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "dsp/effect/values.hpp"
#include "dsp/effects/amp/amp.hpp"
#include "dsp/engine/patchbay.hpp"
#include "tests/dsp/nam/model_files.hpp"
#include "tests/support/loudness.hpp"
#include "tests/support/signals.hpp"

namespace backline::test {
namespace {

struct PresetChange {
  double at_s;
  dsp::Patchbay::Key preset;
};

class TwoAmps {
 public:
  TwoAmps(const std::string& first, const std::string& second)
      : models_{dsp::readAmpModel(first), dsp::readAmpModel(second)} {}

  /// The first change is at 0.
  [[nodiscard]] Signal play(const Signal& input, const std::vector<PresetChange>& changes) const {
    dsp::Patchbay patchbay(kTestRate, dsp::Use::kLive);
    for (const dsp::Patchbay::Key key : {0, 1}) {
      const dsp::BlockSpec amp = presetAt(key).front();
      patchbay.supply(amp, dsp::buildBlock(amp, models_.at(key), kTestRate, dsp::Use::kLive));
      patchbay.stage(key, presetAt(key));
    }
    StereoSignal output(input.size());
    for (size_t index = 0; index < changes.size(); ++index) {
      const size_t from = kTestRate.frames({changes[index].at_s});
      const size_t to = index + 1 < changes.size() ? kTestRate.frames({changes[index + 1].at_s}) : input.size();
      patchbay.play(changes[index].preset, presetAt(changes[index].preset));
      patchbay.engine().process(std::span(input).subspan(from, to - from), std::span(output).subspan(from, to - from));
    }
    return leftOf(output);
  }

 private:
  static dsp::ChainSpec presetAt(dsp::Patchbay::Key key) {
    return {{.id = 1,
             .type = &dsp::Amp::kType,
             .values = dsp::defaultValues(dsp::Amp::kType),
             .file = fmt::format("{}.nam", key)}};
  }

  std::array<dsp::AssetPtr, 2> models_;
};

/// Changes there and back, and compares every 10 ms with what each amp plays when it is left alone.
void expectSeamlessChanges(const TwoAmps& amps) {
  constexpr double kSeconds = 0.6;
  constexpr double kWindowS = 0.01;
  const Signal chord = mixed(sine(100, kSeconds, 0.07F), sine(300, kSeconds, 0.04F));  // a window is whole periods
  const Signal first = amps.play(chord, {{0, 0}});
  const Signal second = amps.play(chord, {{0, 1}});
  const Signal changed = amps.play(chord, {{0, 0}, {0.2013, 1}, {0.4027, 0}});

  for (int window = 38; window < 118; ++window) {
    const double from_s = window * kWindowS / 2;
    const auto part = [&](const Signal& signal) { return cut(signal, from_s, from_s + kWindowS); };
    // Two amps that are not in phase dip by 3 dB halfway through an even crossfade.
    EXPECT_GT(levelDb(part(changed)), std::min(levelDb(part(first)), levelDb(part(second))) - 4) << "gap " << from_s;
    EXPECT_LT(peakDb(part(changed)), std::max(peakDb(part(first)), peakDb(part(second))) + 1.5) << "surge " << from_s;
  }
  const auto click_db = [](const Signal& signal) { return clickDb(cut(signal, 0.1, kSeconds)); };
  EXPECT_LT(click_db(changed), std::max(click_db(first), click_db(second)) + 1.5) << "pop";
  EXPECT_LT(residualDb(cut(changed, 0.35, 0.4), cut(second, 0.35, 0.4)), -30) << "settling";

  const Signal riff = cut(guitarRiff(), 0, 1);
  EXPECT_NEAR(loudnessLufs(amps.play(riff, {{0, 0}})), loudnessLufs(amps.play(riff, {{0, 1}})), 3) << "level jump";
}

TEST(AmpSwitching, AChangeToAModelThatIsLouderAndUpsideDownHasNoGapPopOrLevelJump) {
  const auto distorting = [](double drive) { return waveNetFile({{.dilations = {1, 4, 16, 64}}}, 1, drive); };
  expectSeamlessChanges(TwoAmps(distorting(40), edited(distorting(50), ",0.1]", ",-0.8]")));
}

TEST(AmpSwitching, AChangeInSilenceIsSilent) {
  const TwoAmps amps(waveNetFile({{}}, 1, 60), waveNetFile({{}}, 2, 60));
  EXPECT_TRUE(amps.play(silence(0.3), {{0, 0}, {0.1, 1}, {0.2, 0}}) == silence(0.3));
}

TEST_F(WithCaptures, AChangeBetweenTwoHighGainAmpsHasNoGapPopOrLevelJump) {
  expectSeamlessChanges(TwoAmps(captureFile("obsidian"), captureFile("A2")));
}

}  // namespace
}  // namespace backline::test
