#include "dsp/notes/note_follower.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>

#include "tests/dsp/analysis/playing.hpp"
#include "tests/support/property.hpp"
#include "tests/support/recordings.hpp"

namespace backline::test {
namespace {

using dsp::NoteEvent;
using Kind = NoteEvent::Kind;
using testing::ElementsAre;

double hzOfNote(double midi) { return 440 * std::exp2((midi - 69) / 12); }

/// A note every quarter of a second, from 0.1 s.
Signal melodyOf(const std::vector<double>& notes, dsp::SampleRate rate = kTestRate) {
  Signal signal = silence(0.1, rate);
  for (const double midi : notes) {
    signal = joined(std::move(signal), plucked(hzOfNote(midi), 0.25, 0.15, rate));
  }
  return joined(std::move(signal), silence(0.15, rate));
}

Signal lineOf(const std::function<double(double)>& midi, double seconds) {
  return joined(silence(0.1), sung([&](double time) { return hzOfNote(midi(time)); }, seconds));
}

struct Listener {
  explicit Listener(dsp::SampleRate rate = kTestRate, dsp::PitchMethod method = dsp::PitchMethod::kTracker)
      : follower(rate, rangeOf(dsp::Instrument::kAny), method) {}

  void operator()(const NoteEvent& event) { events.push_back(event); }

  Listener& hear(std::span<const float> signal) {
    follower.hear(signal, *this);
    return *this;
  }

  [[nodiscard]] std::vector<NoteEvent> all(Kind kind) const {
    std::vector<NoteEvent> found;
    std::copy_if(events.begin(), events.end(), std::back_inserter(found),
                 [&](auto event) { return event.kind == kind; });
    return found;
  }

  [[nodiscard]] std::vector<int> notes() const {
    std::vector<int> numbers;
    for (const NoteEvent& event : all(Kind::kOn)) {
      numbers.push_back(event.midi);
    }
    return numbers;
  }

  dsp::NoteFollower follower;
  std::vector<NoteEvent> events;
};

double secondsOf(int64_t frames, dsp::SampleRate rate = kTestRate) { return static_cast<double>(frames) / rate.hz(); }

TEST(NoteFollower, FindsEachNoteAndItsTimesAtEveryRate) {
  for (const dsp::SampleRate rate : {dsp::kLowestRate, dsp::SampleRate(44100), dsp::kHighestRate}) {
    Listener listener(rate);
    ASSERT_THAT(listener.hear(melodyOf({28, 40, 52, 52, 53, 76, 64}, rate)).notes(),
                ElementsAre(28, 40, 52, 52, 53, 76, 64));
    for (size_t note = 0; note < 7; ++note) {
      const double start_s = 0.1 + 0.25 * static_cast<double>(note);
      const NoteEvent on = listener.all(Kind::kOn)[note];
      EXPECT_NEAR(secondsOf(on.frame, rate), start_s, 0.015) << rate.hz();
      EXPECT_LT(secondsOf(on.decided, rate) - start_s, 0.03 + 2 / hzOfNote(on.midi)) << rate.hz();
      EXPECT_NEAR(secondsOf(listener.all(Kind::kOff).at(note).frame, rate), start_s + 0.25, 0.02) << rate.hz();
    }
  }
}

TEST(NoteFollower, ThePapersMethodsSegmentByDurationAndEnergy) {
  Signal signal = silence(0.1);
  for (const double midi : {57, 57, 64}) {
    signal = joined(signal, held(hzOfNote(midi), 0.4, {.partials = {1, 0.3}, .level = 0.4, .decay_per_s = 3}));
  }
  for (size_t method = 1; method < dsp::kPitchMethodNames.size(); ++method) {
    Listener listener(kTestRate, static_cast<dsp::PitchMethod>(method));
    EXPECT_THAT(listener.hear(signal).notes(), ElementsAre(57, 57, 64)) << dsp::kPitchMethodNames.at(method);
  }
}

TEST(NoteFollower, VelocityRisesEvenlyWithDecibels) {
  const auto velocity_at = [](double peak_db) {
    const Signal note = held(220, 0.1, {.partials = {1}, .level = dsp::Decibels{peak_db}.gain()});
    return Listener().hear(joined(silence(0.1), note)).all(Kind::kOn).at(0).velocity;
  };
  EXPECT_EQ(velocity_at(-58), 1);
  EXPECT_NEAR(velocity_at(-28.5), 64, 1);
  EXPECT_NEAR(velocity_at(-15.75), 95, 1);
  EXPECT_EQ(velocity_at(0), 127);
}

TEST(NoteFollower, AHammerOnIsANoteAndVibratoIsNot) {
  EXPECT_THAT(Listener().hear(lineOf([](double time) { return time < 0.3 ? 60 : 61; }, 0.6)).notes(),
              ElementsAre(60, 61));
  const auto vibrato = [](double time) { return 60 + 0.55 * std::sin(35 * std::max(0.0, time - 0.1)); };
  EXPECT_THAT(Listener().hear(lineOf(vibrato, 1)).notes(), ElementsAre(60));
}

TEST(NoteFollower, ATrillGoesOnAsTheStringDiesAway) {
  const auto trill = [](double time) { return hzOfNote(64 + static_cast<int>(time / 0.08) % 2); };
  Listener listener;
  listener.hear(silence(0.1)).hear(sung(trill, 1.6, {.level = 0.3, .decay_per_s = 2.5}));
  ASSERT_EQ(listener.notes().size(), 20);
  for (size_t note = 0; note < 20; ++note) {
    EXPECT_NEAR(secondsOf(listener.all(Kind::kOn)[note].frame), 0.1 + 0.08 * static_cast<double>(note), 0.02);
  }
}

TEST(NoteFollower, ASwellWithNoAttackIsANote) {
  Signal swell = held(hzOfNote(62), 0.5);
  for (size_t frame = 0; frame < swell.size(); ++frame) {
    swell[frame] *= dsp::Decibels{std::min(0.0, 200 * secondsOf(static_cast<int64_t>(frame)) - 60)}.gain();
  }
  EXPECT_THAT(Listener().hear(joined(silence(0.1), swell)).notes(), ElementsAre(62));
}

TEST(NoteFollower, APluckThatStartsSharpKeepsItsOwnSemitone) {
  EXPECT_THAT(Listener().hear(lineOf([](double time) { return 45 + 0.65 * std::exp(-time / 0.06); }, 0.4)).notes(),
              ElementsAre(45));
}

TEST(NoteFollower, FollowsAnInstrumentThatIsOutOfTune) {
  for (const double off : {-0.35, 0.4}) {
    Listener listener;
    listener.hear(melodyOf({55 + off, 57 + off, 59 + off, 60 + off, 62 + off, 64 + off, 66 + off, 67 + off}));
    EXPECT_THAT(listener.notes(), ElementsAre(55, 57, 59, 60, 62, 64, 66, 67)) << off;
    EXPECT_LT(secondsOf(listener.all(Kind::kOn).back().decided), 0.1 + 7 * 0.25 + 0.025) << off;
  }
}

TEST(NoteFollower, ABendIsANewNoteOrABendAsTheSettingSays) {
  const Signal bend = lineOf([](double time) { return 62 + std::clamp(12 * (time - 0.3), 0.0, 2.0); }, 0.7);
  Listener stepping;
  EXPECT_THAT(stepping.hear(bend).notes(), ElementsAre(62, 64));
  EXPECT_TRUE(stepping.all(Kind::kBend).empty());

  Listener bending;
  bending.follower.setBends(true);
  EXPECT_THAT(bending.hear(bend).notes(), ElementsAre(62));
  EXPECT_NEAR(bending.events.back().bend, 2, 0.03);
  EXPECT_LT(bending.events.size(), 50);

  bending.hear(melodyOf({50}));
  const auto next = std::find(bending.events.begin(), bending.events.end(), bending.all(Kind::kOn).at(1));
  EXPECT_EQ(std::prev(next)->kind, Kind::kBend);
  EXPECT_EQ(std::prev(next)->bend, 0);
}

TEST(NoteFollower, AGlideBeyondTheBendRangeBecomesANewNote) {
  Listener listener;
  listener.follower.setBends(true);
  listener.hear(lineOf([](double time) { return 60 + std::clamp(15 * (time - 0.2), 0.0, 5.0); }, 0.8));
  EXPECT_THAT(listener.notes(), ElementsAre(60, 65));
}

TEST(NoteFollower, ANoteEndsOnTheNumberThatItBeganWith) {
  const Signal signal = melodyOf({60, 60, 88});
  Listener listener;
  listener.follower.setTransposition(2);
  listener.hear(cut(signal, 0, 0.2)).follower.setTransposition(100);
  EXPECT_THAT(listener.hear(cut(signal, 0.2, 1)).notes(), ElementsAre(62, 108));  // and the last is beyond MIDI
  EXPECT_EQ(listener.all(Kind::kOff).front().midi, 62);
}

TEST(NoteFollower, AnEndedNoteStaysEndedWhileTheStringRingsOn) {
  const Signal signal = joined(silence(0.1), joined(plucked(220, 1), plucked(220, 0.2)));
  Listener listener;
  listener.hear(cut(signal, 0, 0.3)).follower.endNote(listener);
  EXPECT_EQ(listener.all(Kind::kOff).at(0).decided, kTestRate.frames({0.3}));
  listener.follower.endNote(listener);
  EXPECT_EQ(listener.hear(cut(signal, 0.3, 1.1)).events.size(), 2);
  EXPECT_THAT(listener.hear(cut(signal, 1.1, 1.3)).notes(), ElementsAre(57, 57));
}

TEST(NoteFollower, HumHissAndKnocksAreNoNotes) {
  const Signal idle = mixed(hum(50, 1.5, 0.005), noise(1.5, 0.002F));
  EXPECT_TRUE(Listener().hear(mixed(idle, joined(silence(0.7), noise(0.03, 0.2F)))).events.empty());
}

TEST(NoteFollower, PlaysOnThroughAnOffsetAndAfterNonsense) {
  Listener listener;
  listener.hear(Signal(500, std::numeric_limits<float>::quiet_NaN()))
      .hear(Signal(500, std::numeric_limits<float>::infinity()));
  const Signal melody = melodyOf({57, 60});
  EXPECT_THAT(listener.hear(mixed(melody, Signal(melody.size(), 0.05F))).notes(), ElementsAre(57, 60));
  EXPECT_EQ(listener.events.back().kind, Kind::kOff);
}

TEST(NoteFollower, ReportsTheSameWhereverTheBlocksAreCutAndAfterAReset) {
  const Signal signal = melodyOf({45, 57.3, 69});
  Listener listener;
  listener.follower.setBends(true);
  const std::vector<NoteEvent> whole = listener.hear(signal).events;
  for (const size_t block : {1, 37}) {
    listener.hear(cut(signal, 0, 0.21)).follower.reset();
    listener.events.clear();
    for (size_t done = 0; done < signal.size(); done += block) {
      listener.hear(std::span(signal).subspan(done, std::min(block, signal.size() - done)));
    }
    EXPECT_TRUE(listener.events == whole) << block;
  }
}

bool isWellFormed(const std::vector<NoteEvent>& events) {
  std::optional<int> sounding;
  int64_t frame = 0;
  float bend = 0;
  for (const NoteEvent& event : events) {
    const bool fits = event.kind == Kind::kOn    ? !sounding && bend == 0 && event.velocity > 0
                      : event.kind == Kind::kOff ? sounding == event.midi
                                                 : std::abs(event.bend) <= 2;
    if (!fits || event.frame < frame || event.frame > event.decided) {
      return false;
    }
    frame = event.frame;
    if (event.kind == Kind::kBend) {
      bend = event.bend;
    } else {
      sounding = event.kind == Kind::kOn ? std::optional<int>(event.midi) : std::nullopt;
    }
  }
  return !sounding;
}

TEST(NoteFollower, NoNoteSticksWhateverIsPlayedOrChanged) {
  forAll(
      [] {
        Listener listener;
        for (int step = 0; step < 8; ++step) {
          const double seconds = *rc::gen::inRange(11, 120) / 1000.0;
          const double hz = hzOfNote(*rc::gen::inRange(300, 900) / 10.0);
          listener.hear(mixed(plucked(hz, seconds), noise(seconds, *rc::gen::element(1e-9F, 0.02F, 0.2F))));
          listener.follower.setBends(*rc::gen::arbitrary<bool>());
          listener.follower.setTransposition(*rc::gen::inRange(-60, 60));
          if (*rc::gen::inRange(0, 4) == 1) {
            listener.follower.endNote(listener);
          }
        }
        RC_ASSERT(isWellFormed(listener.hear(silence(0.15)).events));
      },
      40);
}

class NotesOfRecordings : public WithRecordings {};

TEST_F(NotesOfRecordings, NearlyEveryPluckedOrStruckNoteIsOneRightNote) {
  int notes = 0;
  std::vector<std::string> wrong;
  for (const RecordedNote& note : recordedNotes()) {
    if (note.instrument != "clarinet") {
      ++notes;
      if (Listener().hear(silence(0.05)).hear(cut(readRecording(note.file), 0, 0.6)).notes() !=
          std::vector{note.midi}) {
        wrong.push_back(note.file);
      }
    }
  }
  EXPECT_LE(wrong.size(), notes * 4 / 100) << testing::PrintToString(wrong);
}

}  // namespace
}  // namespace backline::test
