// The modes, the hold switch, the layers and ringing out.
#include <gtest/gtest.h>

#include "tests/dsp/effects/sustain/strings.hpp"

namespace backline::test::sustain {

using Activity = dsp::EffectStatus::Activity;

class SustainSwitch : public testing::TestWithParam<const char*> {
 protected:
  static Player withEngine(const std::string& settings) { return Player(settings + " engine=" + GetParam()); }
};

INSTANTIATE_TEST_SUITE_P(Engines, SustainSwitch, testing::Values("partials", "classic"),
                         [](const auto& engine) { return std::string(engine.param); });

namespace {

/// Taps the switch while a note rings.
void latch(Player& player, double hz) {
  const Signal note = ring({hz});
  player.play(cut(note, 0, 0.2));
  player.press();
  player.play(cut(note, 0.2, 0.25));
  player.lift();
  player.play(cut(note, 0.25, 0.6));
}

}  // namespace

TEST_P(SustainSwitch, StatusGoesFromListeningThroughCapturingToHolding) {
  Player player = withEngine("");
  const Signal note = ring({220});
  EXPECT_EQ(player.status().activity, Activity::kListening);
  player.play(cut(note, 0, 0.03));
  EXPECT_EQ(player.status().activity, Activity::kCapturing);
  player.play(cut(note, 0.03, 0.6));
  EXPECT_EQ(player.status().activity, Activity::kHolding);
  EXPECT_EQ(player.status().layers, 1);
  EXPECT_NEAR(player.status().pitch_hz, 220, 0.2);
}

TEST_P(SustainSwitch, InAutoTheSwitchKeepsWhatIsHeld) {
  Player player = withEngine("");
  player.play({220});
  player.press();
  player.play({293.66});
  EXPECT_LT(partialDb(player.held(), 293.66), kAbsentDb);
  player.lift();
  EXPECT_GT(partialDb(player.held(), 220), kPresentDb);
  player.play({293.66});
  EXPECT_LT(partialDb(player.held(), 220), kAbsentDb);
}

TEST_P(SustainSwitch, WithTheSwitchUpHoldAndLatchAreAWire) {
  const Signal note = ring({220});
  EXPECT_TRUE(withEngine("mode=hold").play(note) == note);
  EXPECT_TRUE(withEngine("mode=latch").play(note) == note);
}

TEST_P(SustainSwitch, HoldCatchesTheSteadyPartWheneverItIsPressedAndEndsWithTheSwitch) {
  const Signal input = joined(silence(0.3), mixed(ring({220, 0.9}), noise(0.015, 0.2F)));
  for (const double pressed : {0.0, 0.29, 0.305, 0.33, 0.8}) {
    Player player = withEngine("mode=hold");
    player.play(cut(input, 0, pressed));
    player.press();
    player.play(cut(input, pressed, 1.2));
    const Signal held = player.held();
    EXPECT_NEAR(centsOff(held, 220), 0, 1) << pressed;
    EXPECT_NEAR(partialDb(held, 220), pressed < 0.5 ? -16 : -20, 2) << pressed;
    EXPECT_LT(clickDb(held), -60) << pressed;
    player.lift();
    EXPECT_LT(peakDb(player.held()), kSilentDb) << pressed;
  }
}

TEST_P(SustainSwitch, ALatchedNoteIsPlayedOverUntilALongPress) {
  Player player = withEngine("mode=latch");
  latch(player, 110);
  const Signal drone = player.held();
  const Signal melody = ring({246.94});
  const Signal added = mixed(player.play(melody), melody, -1);
  EXPECT_LT(unevennessDb(added, 110), 0.1);
  EXPECT_LT(partialDb(added, 246.94), kAbsentDb);
  EXPECT_NEAR(levelDb(player.held()), levelDb(drone), 0.1);

  player.press();
  player.rest(1.05);
  EXPECT_LT(peakDb(player.held()), kSilentDb);
  EXPECT_EQ(player.status().activity, Activity::kListening);
}

TEST_P(SustainSwitch, RingingOutLetsGoInEveryModeAndCatchesNothing) {
  for (const std::string mode : {"auto", "hold", "latch"}) {
    Player player = withEngine("mode=" + mode);
    player.set("hold", mode == "auto" ? "off" : "on");
    player.play({220, 0.4});
    ASSERT_EQ(player.status().activity, Activity::kHolding) << mode;
    player.effect().setRingingOut(true);
    EXPECT_LT(clickDb(player.rest(0.05)), -65) << mode;
    player.play({330, 0.4});
    EXPECT_LT(peakDb(player.rest(0.1)), kSilentDb) << mode;
    player.effect().setRingingOut(false);
  }
}

TEST_P(SustainSwitch, AHandMuteEndsTheNoteOnlyIfAskedTo) {
  Player player = withEngine("hand_mute=on");
  player.play({220});
  player.rest(0.1);
  EXPECT_LT(peakDb(player.held()), kSilentDb);

  Signal dying = ring({220, 2});
  for (size_t frame = 0; frame < dying.size(); ++frame) {
    dying[frame] *= std::exp(-4.0F * static_cast<float>(frame) / 48000);
  }
  player.play(dying);
  EXPECT_GT(partialDb(player.held(), 220), kPresentDb);
  player.play(noise(0.02, 0.05F));  // a slap on the silent strings
  player.rest(0.1);
  EXPECT_LT(peakDb(player.held()), kSilentDb);
}

TEST(SustainLayers, EachPressAddsOneAndTheOldestGivesWay) {
  Player player("mode=latch layers=4");
  const std::array notes{130.81, 164.81, 207.65, 293.66, 369.99};
  for (const double hz : notes) {
    latch(player, hz);
  }
  const Signal held = player.held();
  EXPECT_EQ(player.status().layers, 4);
  EXPECT_LT(partialDb(held, notes[0]), kAbsentDb);
  for (const double hz : std::span(notes).subspan(1)) {
    EXPECT_GT(partialDb(held, hz), kPresentDb) << hz;
  }

  player.set("layers", "1");
  EXPECT_LT(partialDb(player.held(), notes[3]), kAbsentDb);
  EXPECT_NEAR(player.status().pitch_hz, notes[4], 1);
}

TEST(SustainLayers, AStrumIsOneLayerAndASecondNoteAnother) {
  Player player("layers=4");
  player.play(strum({110, 164.81, 220, 277.18}));
  EXPECT_EQ(player.status().layers, 1);
  player.play({369.99});
  EXPECT_EQ(player.status().layers, 2);
}

TEST(SustainLayers, HoldFillsItsLayersAndIsThenPlayedOver) {
  Player player("mode=hold layers=2");
  player.press();
  for (const double hz : {130.81, 207.65, 293.66}) {
    player.play({hz, 0.4});
  }
  const Signal held = player.held();
  EXPECT_GT(std::min(partialDb(held, 130.81), partialDb(held, 207.65)), kPresentDb);
  EXPECT_LT(partialDb(held, 293.66), kAbsentDb);
}

TEST(SustainLayers, TheSameNoteTwiceDoesNotBeatAgainstItself) {
  Player player("mode=latch layers=2");
  latch(player, 220);
  latch(player, 220.5);
  player.rest(0.3);
  EXPECT_EQ(player.status().layers, 2);
  EXPECT_LT(unevennessDb(player.rest(2), 220), 0.2);
}

TEST(SustainLayers, ALatchedNoteStaysWhenItsStringIsHammeredAway) {
  Player player("mode=latch");
  player.press();
  const Signal note = ring({.hz = 220, .seconds = 1.1, .cents_at = [](double time) { return time < 0.6 ? 0 : 200; }});
  player.play(cut(note, 0, 0.2));
  player.lift();
  player.play(cut(note, 0.2, 1.1));
  const Signal held = player.held();
  EXPECT_GT(partialDb(held, 220), kPresentDb);
  EXPECT_NEAR(centsOff(held, 220), 0, 1);
}

TEST(SustainLayers, AFastLineWithALongReleaseRunsOutOfVoicesWithoutAClick) {
  Signal line;
  for (int fret = 0; fret < 14; ++fret) {
    line = joined(std::move(line), ring({.hz = 220 * std::exp2(fret * 5 % 12 / 12.0), .seconds = 0.15, .partials = 3}));
  }
  Player player("layers=4 release_ms=10000");
  EXPECT_LT(clickDb(mixed(player.play(line), line, -1)), -55);
  EXPECT_EQ(player.status().layers, 4);
}

}  // namespace backline::test::sustain
