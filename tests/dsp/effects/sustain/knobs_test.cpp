// Each knob does what its help says, and none clicks.
#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "dsp/effect/values.hpp"
#include "tests/dsp/effects/sustain/strings.hpp"
#include "tests/support/property.hpp"

namespace backline::test::sustain {

class SustainKnobs : public testing::TestWithParam<const char*> {
 protected:
  static Player holding(const std::string& settings) {
    Player player(settings + " engine=" + GetParam());
    player.play({220, 0.4});
    player.rest(0.1);
    return player;
  }
};

INSTANTIATE_TEST_SUITE_P(Engines, SustainKnobs, testing::Values("partials", "classic"),
                         [](const auto& engine) { return std::string(engine.param); });

TEST_P(SustainKnobs, LevelSetsTheHeldLevel) {
  EXPECT_NEAR(levelDb(holding("level_db=-12").rest(0.2)) - levelDb(holding("").rest(0.2)), -12, 0.1);
}

TEST_P(SustainKnobs, DecayAndReleaseAreTimesToFallBySixtyDecibels) {
  Player decaying = holding("decay_s=3");
  const Signal decay = decaying.rest(1.1);
  EXPECT_NEAR(levelDb(cut(decay, 0, 0.1)) - levelDb(cut(decay, 1, 1.1)), 20, 0.2);

  Player released = holding("release_ms=1000");
  released.set("mode", "hold");
  const Signal release = released.rest(0.6);
  EXPECT_NEAR(levelDb(cut(release, 0, 0.1)) - levelDb(cut(release, 0.5, 0.6)), 30, 0.2);
}

TEST_P(SustainKnobs, WithNoDrySignalTheHeldSoundRisesAlone) {
  Player player(std::string("dry=0 rise_ms=1000 engine=") + GetParam());
  const Signal output = player.play({220, 1.5});
  const double full = levelDb(cut(output, 1.2, 1.4));
  EXPECT_LT(peakDb(cut(output, 0, 0.04)), kSilentDb);
  EXPECT_NEAR(levelDb(cut(output, 0.55, 0.6)), full - 6, 1.5);
  EXPECT_NEAR(levelDb(player.held()), full, 0.1);
}

TEST_P(SustainKnobs, MovementMakesTheLevelBreathe) {
  EXPECT_LT(unevennessDb(holding("").rest(2), 220), 0.05);
  EXPECT_NEAR(unevennessDb(holding("movement=1").rest(2), 220), 6.3, 0.5);
}

TEST_P(SustainKnobs, SensitivityDecidesWhetherAFaintTouchIsANote) {
  for (const bool sensitive : {false, true}) {
    Player player(std::string(sensitive ? "sensitivity=1" : "sensitivity=0") + " engine=" + GetParam());
    player.play({220, 0.5, 0.003});
    EXPECT_EQ(player.status().layers, sensitive ? 1 : 0);
  }
}

TEST_P(SustainKnobs, NoneClicksWhenThrownWhileAStringRingsOrAfter) {
  const Signal input = joined(ring({.hz = 220, .seconds = 0.5, .partials = 3}), silence(0.2));
  for (const dsp::Param& param : dsp::Sustain::kParams) {
    if (param.on_change == dsp::OnChange::kRebuild) {
      continue;
    }
    Player player(std::string("engine=") + GetParam());
    Signal output = player.play(cut(input, 0, 0.3));
    for (int step = 0; step < 8; ++step) {
      player.set(param.id, dsp::formatValue(param, step % 2 == 0 ? param.max : param.min));
      output = joined(std::move(output), player.play(cut(input, 0.3 + 0.05 * step, 0.35 + 0.05 * step)));
    }
    EXPECT_LT(clickDb(cut(output, 0.05, 0.69)), -60) << param.id;
  }
}

TEST_P(SustainKnobs, TheOutputIsTheSameWhereverBlocksAreCutAndAfterAReset) {
  const std::string settings = std::string("layers=2 engine=") + GetParam();
  const Signal input = joined(joined(silence(0.05), strum({110, 164.81}, 0.5)), ring({330, 0.3}));
  const StereoSignal whole = Pedal(dsp::Sustain::kType, settings).play(input, 128);
  Pedal pedal(dsp::Sustain::kType, settings);
  EXPECT_TRUE(pedal.play(input, 37) == whole);
  pedal.play(Signal(101, std::numeric_limits<float>::quiet_NaN()));
  pedal.effect().reset();
  EXPECT_TRUE(pedal.play(input, 1) == whole);
}

TEST_P(SustainKnobs, EveryOnsetAndPitchMethodHoldsANoteAndChangesTheResult) {
  const std::string engine = std::string(" engine=") + GetParam();
  // A faint touch comes first, which each onset method hears in its own way.
  const Signal input = joined(joined(sine(330, 0.25, 0.006F), ring({220, 0.5})), silence(0.1));
  const Signal usual = Player(engine).play(input);
  for (const size_t knob : {dsp::Sustain::kOnsetMethod, dsp::Sustain::kPitchMethod}) {
    const dsp::Param& param = dsp::Sustain::kParams[knob];
    for (const std::string_view method : param.choices.subspan(1)) {
      Player player(std::string(param.id) + "=" + std::string(method) + engine);
      const bool pedals_own = engine.ends_with("classic") && method == "leaky";
      EXPECT_TRUE(player.play(input) != usual || pedals_own) << method;
      EXPECT_NEAR(player.status().pitch_hz, 220, 3) << method;
    }
  }
}

TEST(SustainUnderAbuse, AnyPlayingWithAnyKnobsStaysBoundedAndRingsOut) {
  forAll(
      [] {
        const dsp::SampleRate rate{*rc::gen::element(8000.0, 11025.0, 22050.0)};
        Player player(*rc::gen::element("engine=partials", "engine=partials", "engine=classic"), rate);
        const auto share = [] { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, 101)) / 100.0; };
        for (int event = 0; event < 10; ++event) {
          const dsp::Param& param = dsp::Sustain::kParams[static_cast<size_t>(100 * share()) % dsp::Sustain::kEngine];
          player.set(param.id, dsp::formatValue(param, share() < 0.5 ? param.min : param.max));
          const double slide = 3000 * (share() - 0.5);
          const Pluck note{.hz = 25 * std::exp2(7 * share()),
                           .seconds = 0.04 + 0.4 * share(),
                           .cents_at = [&](double time) { return slide * std::max(time - 0.15, 0.0); }};
          const Signal other = ring({25 * std::exp2(7 * share()), note.seconds}, rate);
          const Signal output = player.play(mixed(ring(note, rate), other, share() < 0.5 ? 0 : 1));
          RC_ASSERT(std::ranges::all_of(output, [](float sample) { return std::abs(sample) < 6; }));
        }
        player.set("release_ms", "20");
        player.effect().setRingingOut(true);
        player.rest(0.05);
        RC_ASSERT(peakDb(player.rest(0.05)) < kSilentDb);
      },
      40);
}

TEST(SustainGlide, SlidesTheHeldSoundToTheNextNote) {
  Player player("glide_ms=800 dry=0");
  player.play({220});
  const Signal output = player.play({440, 0.9});
  const Signal halfway = cut(output, 0.43, 0.48);
  EXPECT_NEAR(centsOff(halfway, 311.13), 0, 40);
  EXPECT_GT(partialDb(halfway, 311.13), kPresentDb);
  const Signal held = player.held();
  EXPECT_NEAR(centsOff(held, 440), 0, 1);
  EXPECT_LT(partialDb(held, 220), kAbsentDb);
}

}  // namespace backline::test::sustain
