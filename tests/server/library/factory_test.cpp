#include "server/library/factory.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "dsp/core/denormals.hpp"
#include "server/audio/demo_phrase.hpp"
#include "server/patch/patch.hpp"
#include "tests/support/loudness.hpp"

namespace backline::test {
namespace {

StereoSignal playedThrough(const dsp::ChainSpec& chain, std::span<const float> input) {
  const dsp::FlushDenormals flush;
  StereoSignal frames(input.size());
  std::transform(input.begin(), input.end(), frames.begin(), dsp::Frame::both);
  for (const dsp::BlockSpec& block : chain) {
    const auto effect = dsp::makeEffect(*block.type, {kTestRate, block.values});
    for (size_t start = 0; start < frames.size() && !block.bypassed; start += dsp::kMaxBlockFrames) {
      effect->process({&frames[start], std::min(dsp::kMaxBlockFrames, frames.size() - start)});
    }
  }
  return frames;
}

dsp::ChainSpec factoryChain(const storage::PresetRecord& preset) { return toSpec(decodePatch(preset.saved)); }

TEST(FactoryBanks, EveryPresetIsAsLoudAsTheDryGuitarAndLeavesHeadroom) {
  const Signal phrase = atLoudness(demoPhrase(kTestRate), kNormalLufs);
  for (const auto& [id, preset] : factoryRecords().presets) {
    const StereoSignal output = playedThrough(factoryChain(preset), phrase);
    EXPECT_NEAR(stereoLoudnessLufs(output), kNormalLufs, 1.5) << preset.name;
    EXPECT_LT(std::max(peakDb(leftOf(output)), peakDb(rightOf(output))), -3) << preset.name;
  }
}

TEST(FactoryBanks, NoPresetTurnsTheHissOfAnIdleGuitarIntoSound) {
  const Signal hiss = noise(0.5, dsp::Decibels{-70}.gain());
  for (const auto& [id, preset] : factoryRecords().presets) {
    EXPECT_LT(peakDb(leftOf(playedThrough(factoryChain(preset), hiss))), -100) << preset.name;
  }
}

TEST(FactoryBanks, TheFirstPresetIsClean) {
  const storage::Records records = factoryRecords();
  const storage::PresetRecord& first = records.presets.at(records.banks.begin()->second.presets(0));
  const Signal output = cut(leftOf(playedThrough(factoryChain(first), sine(220, 1, 0.1F))), 0.5, 1);
  EXPECT_LT(std::hypot(amplitudeAt(output, 440), amplitudeAt(output, 660)) / amplitudeAt(output, 220), 0.02);
}

TEST(FactoryBanks, EveryPresetHasASustainForTheSwitchAndAPedalForItsWah) {
  for (const auto& [id, preset] : factoryRecords().presets) {
    const pb::Patch patch = decodePatch(preset.saved);
    EXPECT_EQ(patch.blocks(1).effect(), "sustain") << preset.name;
    if (std::any_of(patch.blocks().begin(), patch.blocks().end(),
                    [](const auto& block) { return block.effect() == "wah"; })) {
      ASSERT_EQ(patch.bindings_size(), 1) << preset.name;
      EXPECT_EQ(patch.bindings(0).control(), "expression");
      EXPECT_EQ(patch.bindings(0).sweep().target().effect(), "wah");
    }
  }
}

}  // namespace
}  // namespace backline::test
