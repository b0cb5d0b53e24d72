#include <gtest/gtest.h>

#include <limits>

#include "tests/dsp/engine/bench_rig.hpp"

namespace backline::test {
namespace {

constexpr float kNaN = std::numeric_limits<float>::quiet_NaN();

/// Passes its input until a loud sample comes, and from then on gives NaN until it is reset.
class Fragile final : public dsp::Effect {
 public:
  explicit Fragile(const dsp::EffectSetup& /*setup*/) {}
  void set(size_t /*param*/, float /*value*/, dsp::Ramp /*ramp*/) override {}
  void reset() override { broken_ = false; }
  void process(dsp::StereoBlock block) override {
    for (dsp::Frame& frame : block) {
      broken_ = broken_ || frame.left > 0.9F;
      frame *= broken_ ? kNaN : 0.5F;
    }
  }

 private:
  bool broken_ = false;
};

constexpr dsp::EffectType kFragile{.id = "fragile", .tail = dsp::Tail::kNone, .construct = dsp::construct<Fragile>};

}  // namespace

TEST(Engine, AnEmptyChainIsSampleExactAtAnyBlockSize) {
  const Signal input = noise(0.2, 0.15F);
  for (const size_t block : {1U, 7U, 64U, 1000U}) {
    EXPECT_EQ(BenchRig("", dsp::Use::kLive).play(input, 1, block), input);
  }
}

TEST(Engine, SwitchesAndEditsDoNotDependOnTheBlockSize) {
  const Signal input = noise(0.6, 0.1F);
  const auto render = [&](size_t block) {
    BenchRig rig("chorus | delay time_ms=40");
    rig.play(input, 0.1003, block);
    rig.edit([](auto& chain) { std::swap(chain[0], chain[1]); });
    rig.play(input, 0.2001, block);
    rig.change("flanger | reverb");
    return rig.play(input, 1, block);
  };
  EXPECT_LT(residualDb(render(1), render(250)), -100);
}

TEST(Engine, TheLevelStaysEvenThroughChangesQuickerThanTheCrossfade) {
  const Signal input(24000, 0.5F);
  BenchRig rig("");
  for (int change = 1; change < 40; ++change) {
    rig.play(input, 0.007 * change);
    rig.change("");
  }
  for (const float sample : rig.play(input)) {
    ASSERT_NEAR(sample, 0.5F, 1e-5F);
  }
}

TEST(Engine, ATailRingsOnThroughSeveralChangesAndThenCostsNothing) {
  const Signal input = burst(6);
  BenchRig rig("delay time_ms=300 feedback=0.3");
  for (const char* next : {"tremolo", "chorus", ""}) {
    rig.play(input, 0.25 + static_cast<double>(rig.output.size()) / 1e6);
    rig.change(next);
  }
  rig.play(input, 1.5);
  EXPECT_EQ(rig.chainsSounding(), 2);
  EXPECT_LT(
      residualDb(cut(rig.output, 0.4, 1.5), cut(BenchRig("delay time_ms=300 feedback=0.3").play(input), 0.4, 1.5)),
      -100);
  rig.play(input);
  EXPECT_EQ(rig.chainsSounding(), 1);
  EXPECT_EQ(rig.patchbay.blockCount(), 0);
}

TEST(Engine, AnEchoStillComesAfterALongSilence) {
  const Signal input = burst(2.5);
  BenchRig rig("delay time_ms=2000 feedback=0 mix=0.5");
  rig.play(input, 0.3);
  rig.change("");
  EXPECT_GT(peakDb(cut(rig.play(input), 2, 2.3)), -15);
}

TEST(Engine, ATailThatWouldNeverEndFadesAway) {
  const Signal input = joined(sine(220, 1), silence(21));
  for (const char* endless : {"delay feedback=1 mix=0.5", "sustain", "reverb decay_s=20 mix=1"}) {
    BenchRig rig(endless);
    rig.play(input, 1.2);
    rig.change("");
    EXPECT_GT(levelDb(cut(rig.play(input), 1, 1.25)), -40) << endless;
    EXPECT_LT(peakDb(cut(rig.output, 21.5, 22)), -200) << endless;
    EXPECT_LT(clickDb(cut(rig.output, 2, 22)), -60) << endless;
    EXPECT_EQ(rig.chainsSounding(), 1) << endless;
  }
}

TEST(Engine, ComingBackToAPresetKeepsItsTail) {
  const Signal input = burst(1.5);
  BenchRig rig("reverb decay_s=3");
  rig.play(input, 0.3);
  rig.patchbay.play(2, {});
  rig.play(input, 0.6);
  rig.patchbay.play(1, rig.chain);
  EXPECT_LT(residualDb(rig.play(input), BenchRig("reverb decay_s=3").play(input)), -100);
}

TEST(Engine, ComingBackToAPresetThatSleptPlaysNothingOld) {
  const Signal input = joined(sine(217, 0.5), silence(0.5));
  BenchRig rig("chorus mix=1");
  rig.play(input, 0.4);
  rig.patchbay.play(2, {});
  rig.play(input, 0.7);
  rig.patchbay.play(1, rig.chain);
  EXPECT_LT(peakDb(cut(rig.play(input), 0.7, 1)), -200);
}

TEST(Engine, NoEditClicks) {
  const Signal input = sine(217, 2);
  const std::vector<std::function<void(dsp::ChainSpec&)>> edits{
      [](auto& chain) { chain.insert(chain.begin(), newBlock("vibrato", 9)); },
      [](auto& chain) { chain.push_back(newBlock("delay time_ms=61 mix=0.5", 10)); },
      [](auto& chain) { std::swap(chain[0], chain[3]); },
      [](auto& chain) { chain[1].bypassed = true; },
      [](auto& chain) { chain[1].bypassed = false; },
      [](auto& chain) { chain[0] = newBlock("reverb lines=4", 3); },
      [](auto& chain) { chain.erase(chain.begin() + 1); },
      [](auto& chain) { chain.clear(); }};
  for (const double spacing_s : {0.2, 0.011}) {
    BenchRig rig("chorus | tremolo | reverb");
    double time_s = 0.2;
    for (const auto& edit : edits) {
      rig.play(input, time_s += spacing_s);
      rig.edit(edit);
    }
    EXPECT_LT(clickDb(cut(rig.play(input), 0.2, 2)), -70) << spacing_s;
  }
}

TEST(Engine, EditingAChainKeepsTheOtherBlocksTails) {
  const Signal input = burst(1.5);
  BenchRig rig("tremolo depth=0 | delay time_ms=300 feedback=0.6");
  rig.play(input, 0.25);
  rig.edit([](auto& chain) { std::swap(chain[0], chain[1]); });
  rig.play(input, 0.5);
  rig.edit([](auto& chain) { chain.insert(chain.begin(), newBlock("chorus", 7)); });
  rig.play(input, 0.75);
  rig.edit([](auto& chain) { chain.clear(); });
  EXPECT_LT(residualDb(rig.play(input), BenchRig("delay time_ms=300 feedback=0.6").play(input)), -40);
}

TEST(Engine, AFloodOfChangesAndEditsKeepsFewTails) {
  const Signal input = noise(2, 0.1F);
  BenchRig rig("reverb decay_s=20");
  for (dsp::BlockId step = 1; step <= 60; ++step) {
    rig.play(input, 0.03 * step);
    step <= 30 ? rig.change("reverb decay_s=20") : rig.edit([&](auto& chain) { chain[0].id = step; });
  }
  rig.play(input);
  EXPECT_LE(rig.chainsSounding(), 9);
  EXPECT_LE(rig.patchbay.blockCount(), 18);
}

TEST(Engine, ABlockThatBlowsUpIsResetAndTheSoundGoesOn) {
  Signal input = sine(217, 0.5);
  input[12000] = 1;
  BenchRig rig(dsp::ChainSpec{{1, &kFragile}, newBlock("delay mix=0", 2)});
  EXPECT_LE(peakDb(rig.play(input)), 0.01);
  EXPECT_EQ(rig.patchbay.meters().block_resets, 1);
  EXPECT_NEAR(levelDb(cut(rig.output, 0.3, 0.5)), levelDb(cut(input, 0.3, 0.5)) - 6.02, 0.01);
}

TEST(Engine, TheGuardStopsOversAndNaNAndThenLetsGoCompletely) {
  Signal input = joined(sine(110, 0.5, 4), sine(110, 1, 0.9F));
  input[100] = kNaN;
  input[200] = std::numeric_limits<float>::infinity();
  BenchRig rig("", dsp::Use::kLive);
  EXPECT_LE(peakDb(rig.play(input)), 1e-9);
  const Signal limited = cut(rig.output, 0.2, 0.5);
  EXPECT_LT(amplitudeAt(limited, 330), 0.01) << "it turns the level down and does not clip";
  EXPECT_EQ(cut(rig.output, 1, 1.5), cut(input, 1, 1.5));
  EXPECT_GT(rig.patchbay.meters().left.take(), 3.9F);
}

TEST(Engine, GainsAndMuteDoNotClick) {
  const Signal input = sine(217, 1);
  BenchRig rig("");
  rig.play(input, 0.3);
  rig.patchbay.setGains(2, 0.25F);
  rig.play(input, 0.6);
  rig.patchbay.setGains(2, 0);
  EXPECT_LT(clickDb(rig.play(input)), -70);
  EXPECT_NEAR(amplitudeAt(cut(rig.output, 0.35, 0.6), 217), 0.125, 1e-3);
  EXPECT_LT(peakDb(cut(rig.output, 0.63, 1)), -200);
}

TEST(Engine, ADyingTailLeavesNoDenormals) {
  BenchRig rig("flanger feedback=0.9 | delay time_ms=1 feedback=0.5 | reverb decay_s=0.3");
  for (const float sample : rig.play(burst(8))) {
    ASSERT_NE(std::fpclassify(sample), FP_SUBNORMAL);
  }
}

TEST(Engine, SustainedOverloadShedsTheOldestTailFirstButOneSlowBufferDoesNot) {
  const Signal input = noise(1, 0.1F);
  BenchRig rig("reverb decay_s=20", dsp::Use::kLive);
  for (const double time_s : {0.1, 0.2}) {
    rig.play(input, time_s);
    rig.change("reverb decay_s=20");
  }
  rig.play(input, 0.3);
  rig.patchbay.engine().noteLoad(50, 2000);
  EXPECT_EQ(rig.patchbay.meters().tails_shed, 0);
  for (int buffer = 0; buffer < 10; ++buffer) {
    rig.patchbay.engine().noteLoad(0.95F, 64);
  }
  rig.play(input, 0.4);
  EXPECT_EQ(rig.patchbay.meters().tails_shed, 1);
  EXPECT_EQ(rig.chainsSounding(), 2);
}

}  // namespace backline::test
