#include "server/midi/beat_timer.hpp"
#include "server/midi/midi_controls.hpp"
#include "server/midi/note_sender.hpp"
#include "tests/server/rig/desk_rig.hpp"

namespace backline::test {
namespace {

using namespace std::chrono_literals;

class MidiRig : public DeskRig {
 protected:
  void hear(const midi::Message& message, Clock::duration later = 10ms) {
    for (const pb::Request& request : controls.hear(message, now += later, mirror)) {
      give(request);
    }
  }
  void turn(int controller, int value, Clock::duration later = 10ms) {
    hear(midi::controlChange(0, controller, value), later);
  }
  void learn(const std::string& job) {
    controls.learn(requestOf("learn " + job, mirror).configure().learn(), now, mirror);
  }
  [[nodiscard]] bool bypassed() const { return currentPatch(mirror).blocks(1).bypassed(); }

  MidiControls controls;
  Clock::time_point now = Clock::time_point(1h);
};

pb::NoteEvent noteEvent(pb::NoteEvent::Kind kind, uint32_t midi, float semitones = 0) {
  pb::NoteEvent event;
  event.set_kind(kind);
  event.set_midi(midi);
  event.set_velocity(90);
  event.set_semitones(semitones);
  return event;
}

TEST_F(MidiRig, ProgramsCountThroughTheSetlistFromTheSelectedBank) {
  hear({0xC5, 4});
  EXPECT_EQ(place(), "Second/1/Trem");
  hear({0xC0, 2});
  EXPECT_EQ(place(), "First/3/Echo");
  for (const int half : {0, 32}) {
    give({"preset Echo"});
    turn(half, 1);
    hear({0xC0, 0});
    EXPECT_EQ(place(), "Second/1/Trem");
    turn(half, 0);
  }
}

TEST_F(MidiRig, AnUnmappedMessageDoesNothing) {
  const uint64_t revision = mirror.revision();
  for (int controller = 1; controller < 128; ++controller) {
    turn(controller, 127);
  }
  hear({0xC0, 99});
  hear(midi::noteOn(0, 60, 100));
  EXPECT_EQ(mirror.revision(), revision);
}

TEST_F(MidiRig, ALearnedMomentarySwitchActsOnceHoweverLongItIsHeld) {
  give({"slot 3"});
  learn("bypass 2");
  turn(80, 127);
  turn(80, 0, 200ms);
  EXPECT_FALSE(bypassed());
  turn(80, 127, 3s);
  turn(80, 0, 5s);
  EXPECT_TRUE(bypassed());
}

TEST_F(MidiRig, ALearnedLatchingSwitchActsAtEveryPress) {
  give({"slot 3"});
  learn("bypass 2");
  turn(80, 127);
  turn(80, 0, 3s);
  EXPECT_TRUE(bypassed());
  turn(80, 127, 100ms);
  EXPECT_FALSE(bypassed());
  turn(80, 0, 100ms);
  EXPECT_TRUE(bypassed());
}

TEST_F(MidiRig, ASwitchMappedByHandMayBeEitherKind) {
  give({"slot 3", "map-preset cc80 bypass 2"});
  turn(80, 127);
  turn(80, 0, 150ms);
  EXPECT_TRUE(bypassed());
  turn(80, 127, 2s);
  EXPECT_FALSE(bypassed());
  turn(80, 0, 2s);
  EXPECT_TRUE(bypassed());
}

TEST_F(MidiRig, ALearnedPedalSweepsAndAHoldEndsWhenItsDeviceGoes) {
  give({"slot 4", "map-preset cc64 hold"});
  learn("set 1 level_db -20 0");
  turn(11, 5);
  turn(11, 0);
  EXPECT_TRUE(mentions(chain(), "level_db=-20 "));
  turn(64, 127);
  EXPECT_TRUE(mirror.current().hold());
  for (const pb::Request& request : controls.releaseAll()) {
    give(request);
  }
  EXPECT_FALSE(mirror.current().hold());
}

TEST(BeatTimer, TapsAreAveragedAndAPauseOrANewPaceStartsAfresh) {
  TapTimer taps;
  Clock::time_point now(1h);
  EXPECT_FALSE(taps.tap(now));
  taps.tap(now += 510ms);
  EXPECT_EQ(taps.tap(now += 490ms), 120);
  EXPECT_EQ(taps.tap(now += 1000ms), 60);
  EXPECT_FALSE(taps.tap(now += 5s));
}

TEST(BeatTimer, AJitteryClockSetsTheTempoOnce) {
  ClockTimer clock;
  std::mt19937 random(1);
  double bpm = 120;
  int changes = 0;
  for (int tick = 0; tick < 2000; ++tick) {
    if (const auto found =
            clock.tick(Clock::time_point(1h) + tick * 25ms + std::chrono::microseconds(random() % 2000), bpm)) {
      bpm = *found;
      ++changes;
    }
  }
  EXPECT_NEAR(bpm, 100, 0.15);
  EXPECT_EQ(changes, 1);
}

TEST(NoteSender, LeavesNoNoteOrBendBehind) {
  std::vector<midi::Message> sent;
  NoteSender sender([&](const midi::Message& message) { sent.push_back(message); });
  sender.play(noteEvent(pb::NoteEvent::ON, 60));
  sender.play(noteEvent(pb::NoteEvent::ON, 62));
  sender.play(noteEvent(pb::NoteEvent::BEND, 62, 1));
  sender.greet(3, false);
  sender.play(noteEvent(pb::NoteEvent::OFF, 62));
  EXPECT_EQ(sent,
            (std::vector{midi::noteOn(0, 60, 90), midi::noteOff(0, 60), midi::noteOn(0, 62, 90), midi::pitchBend(0, 1),
                         midi::noteOff(0, 62), midi::pitchBend(0, 0), midi::allNotesOff(3)}));
}

}  // namespace
}  // namespace backline::test
