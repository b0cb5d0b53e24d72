// The firmware's logic against the hub's, in simulated time.
#include <gmock/gmock.h>

#include "tests/server/hardware/hub/simulated_board.hpp"

namespace backline::test {

using std::chrono::milliseconds;
using testing::ElementsAre;
using testing::IsEmpty;

class Session : public testing::Test, protected SimulatedBoard {
 protected:
  explicit Session(frames::Model model = frames::Model::kFootswitch) : SimulatedBoard(model) { run(200); }
};

TEST_F(Session, APressActsAtItsFirstEdgeAndItsConfirmLightsTheLed) {
  hold(2);
  run(12);
  EXPECT_THAT(takeLog(), ElementsAre("press 2"));
  EXPECT_EQ(leds(), 0);
  run(12);
  EXPECT_EQ(leds(), 0b0010);
}

TEST_F(Session, ALongPressUndoesItsPressAndEndsWithOneRelease) {
  hold(3);
  run(2000);
  release(3);
  run(100);
  EXPECT_THAT(takeLog(), ElementsAre("press 3", "long 3 undoing", "release long 3"));
}

TEST_F(Session, TwoButtonsTogetherAreAChordThatTheFirstToLiftEnds) {
  hold(2);
  run(60);
  hold(1);
  run(1000);
  release(2);
  run(100);
  EXPECT_THAT(takeLog(), ElementsAre("press 2", "chord 1+2 undoing", "release chord 1+2"));
  release(1);
  run(100);
  EXPECT_THAT(takeLog(), IsEmpty());
}

TEST_F(Session, APressDuringALongHoldIsAPlainPress) {
  hold(4);
  run(700);
  tap(1);
  EXPECT_THAT(takeLog(), ElementsAre("press 4", "long 4 undoing", "press 1", "release press 1"));
}

TEST_F(Session, ASaveKeepsItsPlaceBetweenPressesThroughAGap) {
  server.setWeather(kBlackout);
  tap(1);
  tap(5);
  tap(2);
  server.setWeather({});
  run(400);
  EXPECT_THAT(takeLog(), ElementsAre("press 1", "release press 1", "save", "press 2", "release press 2"));
}

TEST_F(Session, APressThatCannotBeSentWithinASecondIsDropped) {
  server.setWeather(kBlackout);
  tap(2);
  run(1000);
  server.setWeather({});
  run(1000);
  EXPECT_THAT(takeLog(), IsEmpty());
  EXPECT_EQ(leds(), 0);
}

TEST_F(Session, APressThatTheRadioDeliversLateIsDropped) {
  server.up.delay = milliseconds(1100);
  tap(2);
  run(3000);
  EXPECT_THAT(takeLog(), IsEmpty());
}

TEST_F(Session, LedsFollowAChangeFromElsewhereThoughItsFirstFramesAreLost) {
  server.down.weather = kBlackout;
  server.light(0b1000);
  run(100);
  server.down.weather = {};
  run(80);
  EXPECT_EQ(leds(), 0b1000);
}

TEST_F(Session, WhenTheLinkDiesAHoldEndsAndTheLedsBlinkAndBothComeBackWithIt) {
  hold(1);
  run(700);
  takeLog();
  server.setWeather(kBlackout);
  run(2100);
  EXPECT_THAT(takeLog(), ElementsAre("release long 1 restored"));
  EXPECT_THAT(server.rig.devices, IsEmpty());
  std::set<int> shown;
  for (int step = 0; step < 20; ++step) {
    run(60);
    shown.insert(leds());
  }
  EXPECT_THAT(shown, ElementsAre(0, 0b1111));

  server.setWeather({});
  run(400);
  EXPECT_THAT(takeLog(), ElementsAre("press 1 restored", "long 1 restored"));
  EXPECT_EQ(leds(), 0b0001);
}

TEST_F(Session, AReleaseThatWasLostIsMadeUpFor) {
  hold(1);
  run(900);
  takeLog();
  server.light(0);
  run(50);
  server.setWeather(kBlackout);
  release(1);
  run(1200);
  server.setWeather({});
  run(200);
  EXPECT_THAT(takeLog(), ElementsAre("release long 1 restored"));
}

TEST_F(Session, ABoardThatRebootsKeepsItsHoldAndDoesNotRepeatIt) {
  hold(2);
  run(700);
  takeLog();
  reboot();
  run(1500);
  EXPECT_THAT(takeLog(), IsEmpty());
  release(2);
  tap(3);
  EXPECT_THAT(takeLog(), ElementsAre("press 3", "release long 2", "release press 3"));
}

TEST_F(Session, ARestartedServerDoesNotRepeatAPressWhoseConfirmWasLost) {
  server.down.weather = kBlackout;
  tap(2);
  server.restart();
  server.down.weather = {};
  run(1000);
  EXPECT_THAT(takeLog(), ElementsAre("press 2", "release press 2"));
}

TEST_F(Session, TheFirstPressAfterAServerRestartActs) {
  server.restart();
  run(100);
  tap(4);
  run(100);
  EXPECT_THAT(takeLog(), ElementsAre("press 4", "release press 4"));
}

TEST_F(Session, LinkQualityFollowsTheLoss) {
  server.setWeather({.lost = 0.3});
  for (int press = 0; press < 100; ++press) {
    tap(1);
  }
  EXPECT_NEAR(server.rig.device().quality_percent, 70, 15);
}

class PedalSession : public Session {
 protected:
  PedalSession() : Session(frames::Model::kPedal) {}
};

TEST_F(PedalSession, TheLastPositionGetsThroughAStorm) {
  server.setWeather(kStorm);
  for (uint16_t reading = 0; reading < 1024; reading += 31) {
    readings[firmware::kExpressionChannel] = reading;
    run(20);
  }
  run(1500);
  EXPECT_EQ(server.rig.positions[hardware::Input::kExpression], 1);
  EXPECT_TRUE(std::ranges::is_sorted(server.rig.movements, {}, &hardware::Movement::position));
}

TEST_F(PedalSession, ARestartedServerLearnsTheSwitchTheInputsAndTheBattery) {
  hold(1);
  readings = {256, 768, 737};
  run(1000);
  takeLog();
  server.restart();
  server.rig.movements.clear();
  run(1000);
  EXPECT_THAT(takeLog(), ElementsAre("press 1 restored", "long 1 restored"));
  ASSERT_EQ(server.rig.movements.size(), 2);
  EXPECT_TRUE(server.rig.movements[0].restored);
  EXPECT_NEAR(server.rig.movements[0].position, 0.25, 0.01);
  EXPECT_NEAR(server.rig.movements[1].position, 0.75, 0.01);
  EXPECT_NEAR(server.rig.device().battery_mv.value_or(0), 7200, 20);
}

}  // namespace backline::test
