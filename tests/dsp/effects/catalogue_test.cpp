// What every effect promises, whatever it sounds like.
#include "dsp/effects/catalogue.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "base/error.hpp"
#include "dsp/effect/values.hpp"
#include "tests/support/loudness.hpp"
#include "tests/support/pedal.hpp"

namespace backline::test {
namespace {

/// The knobs and switches that a player can move without the effect being rebuilt.
std::vector<dsp::Param> liveParams(const dsp::EffectType& type) {
  std::vector<dsp::Param> live;
  std::copy_if(type.params.begin(), type.params.end(), std::back_inserter(live),
               [](const dsp::Param& param) { return param.on_change == dsp::OnChange::kSet; });
  return live;
}

std::string settingOf(const dsp::Param& param, double value) {
  return fmt::format("{}={} ", param.id, dsp::formatValue(param, value));
}

bool staysBelow(const StereoSignal& frames, float limit) {
  return std::all_of(frames.begin(), frames.end(), [&](dsp::Frame frame) {
    return std::abs(frame.left) < limit && std::abs(frame.right) < limit;  // NaN fails
  });
}

void append(StereoSignal& frames, const StereoSignal& more) { frames.insert(frames.end(), more.begin(), more.end()); }

/// On the worse side, after the effect has settled.
double worstClickDb(const StereoSignal& frames) {
  const auto settled = std::span(frames).subspan(kTestRate.frames({0.1}));
  return std::max(clickDb(leftOf(settled)), clickDb(rightOf(settled)));
}

/// A drive's own harmonics reach as high as a click does, so there a knob may add 6 dB to the worse of its ends.
double clickLimitDb(const dsp::EffectType& type, const dsp::Param& param) {
  double limit_db = -60;
  if (type.category == dsp::Category::kDrive) {
    for (const double end : {param.min, param.max}) {
      limit_db = std::max(limit_db, worstClickDb(Pedal(type, settingOf(param, end)).play(sine(217, 0.2))) + 6);
    }
  }
  return limit_db;
}

/// The gain that a knob asks for by its own label.
float boostOf(const dsp::Param& param, double value) {
  return param.unit == "dB" ? dsp::Decibels{std::max(value, 0.0)}.gain() : 1;
}

/// The wet sound of these comes wholly after the dry one.
bool echoes(const dsp::EffectType& type) {
  using enum dsp::Category;
  return type.category == kDelay || type.category == kReverb || (type.category == kModulation && type.id != "phaser");
}

/// These are matched in loudness on a guitar, which lacks most of the treble that white noise has.
bool shapesTone(const dsp::EffectType& type) {
  using enum dsp::Category;
  return type.category == kDrive || type.category == kCabinet || type.id == "wah" || type.id == "phaser" ||
         type.id == "compressor";
}

class EveryEffect : public testing::TestWithParam<const dsp::EffectType*> {
 protected:
  static const dsp::EffectType& type() { return *GetParam(); }
};

/// Note-driven effects start and stop sounds of their own, so a steady tone says nothing about their clicks.
class EverySteadyEffect : public EveryEffect {};

std::vector<const dsp::EffectType*> steadyEffects() {
  std::vector<const dsp::EffectType*> steady;
  std::copy_if(dsp::catalogue().begin(), dsp::catalogue().end(), std::back_inserter(steady),
               [](const dsp::EffectType* type) {
                 return type->category != dsp::Category::kSustain && type->category != dsp::Category::kSynth;
               });
  return steady;
}

std::string effectId(const testing::TestParamInfo<const dsp::EffectType*>& info) { return std::string(info.param->id); }

INSTANTIATE_TEST_SUITE_P(Catalogue, EveryEffect, testing::ValuesIn(dsp::catalogue().begin(), dsp::catalogue().end()),
                         effectId);
INSTANTIATE_TEST_SUITE_P(Catalogue, EverySteadyEffect, testing::ValuesIn(steadyEffects()), effectId);

TEST(Catalogue, AMisspeltEffectIsAnsweredWithTheNearestName) {
  EXPECT_THAT([] { dsp::findEffect("revreb"); }, testing::ThrowsMessage<Error>(testing::HasSubstr("reverb")));
}

TEST_P(EveryEffect, IsDeclaredInFull) {
  EXPECT_EQ(&dsp::findEffect(type().id), &type());
  EXPECT_FALSE(type().name.empty());
  EXPECT_TRUE(type().help.ends_with('.'));
  std::set<std::string_view> ids;
  for (const dsp::Param& param : type().params) {
    SCOPED_TRACE(param.id);
    EXPECT_THAT(std::string(param.id), testing::MatchesRegex("[a-z][a-z0-9_]*"));
    EXPECT_TRUE(ids.insert(param.id).second);
    EXPECT_FALSE(param.name.empty());
    EXPECT_TRUE(param.help.ends_with('.'));
    EXPECT_TRUE(param.min < param.max || param.choices.size() == 1 || param.kind == dsp::ParamKind::kFile);
    EXPECT_THAT(param.initial, testing::AllOf(testing::Ge(param.min), testing::Le(param.max)));
    EXPECT_TRUE(param.taper == dsp::Taper::kLinear || param.min > 0);
    EXPECT_TRUE(param.kind != dsp::ParamKind::kNumber || param.on_change != dsp::OnChange::kHoldSwitch);
  }
}

TEST_P(EveryEffect, SoundsTheSameWhereverTheBlocksAreCutEvenWhileKnobsMove) {
  const Signal input = mixed(sine(196, 0.45), noise(0.45, 0.002F));
  const auto play_in = [&](size_t block_frames) {
    Pedal pedal(type());
    StereoSignal output = pedal.play(input, block_frames);
    for (const dsp::Param& param : liveParams(type())) {
      pedal.set(param.id, dsp::formatValue(param, param.max));
    }
    append(output, pedal.play(input, block_frames));
    return output;
  };
  const StereoSignal whole = play_in(dsp::kMaxBlockFrames);
  EXPECT_TRUE(play_in(1) == whole);
  EXPECT_TRUE(play_in(37) == whole);
}

TEST_P(EveryEffect, AnswersSilenceWithExactSilence) {
  const Signal nothing = silence(0.5);
  EXPECT_TRUE(Pedal(type()).play(nothing) == StereoSignal(nothing.size()));
}

TEST_P(EveryEffect, ResetForgetsSoundAndNaN) {
  Pedal pedal(type());
  pedal.play(noise(2.1, 0.2F));  // longer than any line
  pedal.play(Signal(100, std::numeric_limits<float>::quiet_NaN()));
  pedal.play(Signal(100, std::numeric_limits<float>::infinity()));
  pedal.play(noise(0.5, 0.2F));
  pedal.effect().reset();
  const Signal input = joined(silence(0.1), sine(196, 0.6));
  EXPECT_TRUE(pedal.play(input) == Pedal(type()).play(input));
}

TEST_P(EveryEffect, StaysBoundedAtEveryRateWithKnobsAtTheirEnds) {
  std::vector<std::pair<std::string, float>> settings(2, {"", 1});
  for (const dsp::Param& param : type().params) {
    if (param.kind == dsp::ParamKind::kFile) {
      continue;
    }
    settings[0].first += settingOf(param, param.min);
    settings[1].first += settingOf(param, param.max);
    settings[1].second *= boostOf(param, param.max);
    settings.emplace_back(settingOf(param, param.min), 1);
    settings.emplace_back(settingOf(param, param.max), boostOf(param, param.max));
  }
  for (const dsp::SampleRate rate : {dsp::kLowestRate, dsp::SampleRate(44100), dsp::kHighestRate}) {
    const Signal input = noise(0.25, 0.2F, 1, rate);
    for (const auto& [setting, boost] : settings) {
      EXPECT_TRUE(staysBelow(Pedal(type(), setting, rate).play(input), 4 * boost)) << setting << "at " << rate.hz();
    }
  }
}

TEST_P(EverySteadyEffect, NoKnobOrSwitchClicksWhenThrownFromEndToEnd) {
  const Signal tone = sine(217, 1.9);
  for (const dsp::Param& param : liveParams(type())) {
    Pedal pedal(type(), settingOf(param, param.min));
    StereoSignal output = pedal.play(cut(tone, 0, 0.5011));
    pedal.set(param.id, dsp::formatValue(param, param.max));
    append(output, pedal.play(cut(tone, 0.5011, 1.2032)));
    pedal.set(param.id, dsp::formatValue(param, param.min));
    append(output, pedal.play(cut(tone, 1.2032, 1.9)));
    EXPECT_LT(worstClickDb(output), clickLimitDb(type(), param)) << param.id;
  }
}

TEST_P(EverySteadyEffect, NoKnobOrSwitchClicksWhenThrownAgainEveryFewMilliseconds) {
  const Signal tone = sine(217, 1);
  for (const dsp::Param& param : liveParams(type())) {
    Pedal pedal(type());
    StereoSignal output = pedal.play(cut(tone, 0, 0.45));
    for (size_t throws = 0; output.size() < tone.size(); ++throws) {
      pedal.set(param.id, dsp::formatValue(param, throws % 2 == 0 ? param.max : param.min));
      const size_t frames = std::min(50 + throws * 211 % 700, tone.size() - output.size());
      append(output, pedal.play(std::span(tone).subspan(output.size(), frames)));
    }
    EXPECT_LT(worstClickDb(output), clickLimitDb(type(), param)) << param.id;
  }
}

TEST_P(EverySteadyEffect, MixRunsFromExactlyDryToWetOnly) {
  const auto params = type().params;
  const bool has_mix = std::any_of(params.begin(), params.end(), [](const auto& param) { return param.id == "mix"; });
  if (!has_mix) {
    EXPECT_EQ(type().tail, dsp::Tail::kNone) << "an effect with a tail needs a mix knob";
    return;
  }
  const Signal input = noise(0.5, 0.1F);
  const StereoSignal dry = Pedal(type(), "mix=0").play(input);
  EXPECT_TRUE(leftOf(dry) == input && rightOf(dry) == input);
  if (echoes(type())) {
    EXPECT_EQ(Pedal(type(), "mix=1").play(joined(silence(0.1), Signal{1})).back(), dsp::Frame{});
  }
}

TEST_P(EverySteadyEffect, KeepsItsLoudnessAtItsDefaultsOnEitherSideAndInMono) {
  const Signal input = shapesTone(type()) ? guitarRiff() : noise(2, 0.1F);
  const auto level_db = shapesTone(type()) ? loudnessLufs : levelDb;
  const StereoSignal output = Pedal(type()).play(input);
  const double tolerance_db = type().id == "tremolo" ? 2.5 : 1.5;  // a tremolo can only dip
  EXPECT_NEAR(level_db(leftOf(output)), level_db(input), tolerance_db);
  EXPECT_NEAR(level_db(rightOf(output)), level_db(input), tolerance_db);
  EXPECT_NEAR(level_db(mixed(leftOf(output), rightOf(output))) - 6.02, level_db(input), 2.5);
}

}  // namespace
}  // namespace backline::test
