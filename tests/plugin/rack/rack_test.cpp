#include "plugin/rack/rack.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <limits>

#include "base/error.hpp"
#include "dsp/effects/synth/synth.hpp"
#include "tests/dsp/effects/sustain/strings.hpp"

namespace backline::test {
namespace {

using dsp::Sustain;
using dsp::Synth;

class Mounted {
 public:
  explicit Mounted(const dsp::EffectType& type) : rack_(type) { rack_.prepare(kTestRate); }

  plugin::Rack* operator->() { return &rack_; }

  Signal play(Signal left) {
    Signal right = left;
    rack_.process({left.data(), right.data()}, {left.data(), right.data()}, left.size());
    return left;
  }

 private:
  plugin::Rack rack_;
};

TEST(Rack, EveryCombinationOfRebuildingChoicesPlaysItsOwnEffect) {
  const Signal note = joined(silence(0.02), sustain::ring({.hz = 311, .seconds = 0.2}));
  Mounted rack(Synth::kType);
  for (size_t instrument = 0; instrument < dsp::kInstrumentNames.size(); ++instrument) {
    for (size_t method = 0; method < dsp::kPitchMethodNames.size(); ++method) {
      rack->set(Synth::kInstrument, static_cast<float>(instrument));
      rack->set(Synth::kPitchMethod, static_cast<float>(method));
      rack->restart();
      const std::string settings = fmt::format("instrument={} pitch_method={}", dsp::kInstrumentNames.at(instrument),
                                               dsp::kPitchMethodNames.at(method));
      EXPECT_TRUE(rack.play(note) == leftOf(Pedal(Synth::kType, settings).play(note))) << settings;
    }
  }
}

TEST(Rack, ARebuildingChoiceKeepsTheDrySoundEvenAndTheOtherKnobs) {
  Mounted rack(Synth::kType);
  rack->set(Synth::kMix, 0);
  const Signal tone = sine(217, 0.1);
  for (const float instrument : {0.0F, 1.0F, 2.0F, 1.0F, 0.0F}) {
    rack->set(Synth::kInstrument, instrument);
    EXPECT_LT(residualDb(rack.play(tone), tone), -100);
  }
}

TEST(Rack, AHeldSoundRingsOutAfterARebuildOrABypass) {
  for (const bool bypass : {false, true}) {
    Mounted rack(Sustain::kType);
    rack->set(Sustain::kRelease, 500);
    rack.play(joined(joined(silence(0.05), sustain::ring({})), silence(0.1)));
    bypass ? rack->setBypassed(true) : rack->set(Sustain::kEngine, 1);
    const Signal after = rack.play(silence(1.5));
    EXPECT_GT(levelDb(cut(after, 0.04, 0.08)), -45);
    EXPECT_LT(peakDb(cut(after, 1.3, 1.5)), -100);
  }
}

TEST(Rack, HoldsAValueInItsRangeAndIgnoresNonsense) {
  plugin::Rack rack(Synth::kType);
  rack.set(Synth::kCutoff, 1e9F);
  rack.set(Synth::kCutoff, std::numeric_limits<float>::quiet_NaN());
  rack.set(Synth::kWave, 1.4F);
  rack.set(Synth::kPitchMethod, -3);
  rack.set(Synth::kParams.size(), 1);
  EXPECT_EQ(rack.value(Synth::kCutoff), 20000);
  EXPECT_EQ(rack.value(Synth::kWave), 1);
  EXPECT_EQ(rack.value(Synth::kPitchMethod), 0);
}

TEST(Rack, PlaysOnAfterANaNFromTheHost) {
  Mounted rack(Synth::kType);
  const Signal bad(100, std::numeric_limits<float>::quiet_NaN());
  EXPECT_EQ(rack.play(bad), Signal(bad.size()));
  EXPECT_GT(levelDb(rack.play(sustain::ring({.seconds = 0.2}))), -30);
}

TEST(Rack, IsAWireAtARateBeyondTheEffects) {
  Mounted rack(Synth::kType);
  EXPECT_THAT([&] { rack->prepare(dsp::SampleRate(384000)); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("192000")));
  const Signal tone = sine(217, 0.1);
  EXPECT_TRUE(rack.play(tone) == tone);
}

}  // namespace
}  // namespace backline::test
