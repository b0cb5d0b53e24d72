#include "base/midi.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "base/error.hpp"
#include "base/midi_file.hpp"

namespace backline::midi {
namespace {

using namespace std::string_literals;

TEST(Midi, MessagesKeepTheirDataWithinSevenBits) {
  EXPECT_EQ(noteOn(9, 60, 100), (Message{0x99, 60, 100}));
  EXPECT_EQ(noteOn(0, 300, 0), (Message{0x90, 127, 1}));
  EXPECT_EQ(noteOff(15, -1), (Message{0x8F, 0, 64}));
  EXPECT_EQ(allNotesOff(1), (Message{0xB1, 123, 0}));
}

TEST(Midi, NotesAreNamedFromMiddleCFour) {
  EXPECT_EQ(noteName(60), "C4");
  EXPECT_EQ(noteName(1), "C#-1");
  EXPECT_EQ(noteName(-1), "");
}

TEST(Midi, ABendIsCentredAndStopsAtItsRange) {
  EXPECT_EQ(pitchBend(0, 0), (Message{0xE0, 0, 64}));
  EXPECT_EQ(pitchBend(0, 6, 12), (Message{0xE0, 0, 96}));
  EXPECT_EQ(pitchBend(0, 2), (Message{0xE0, 127, 127}));
  EXPECT_EQ(pitchBend(0, -9), (Message{0xE0, 0, 0}));
}

TEST(MidiFile, EndsANoteBeforeItsRepeatStartsWhateverOrderTheyComeIn) {
  const std::array<TimedNote, 2> notes{{{10, 10, 60, 80}, {0.5, 10, 60, 100}}};
  EXPECT_EQ(standardFile(notes),
            "MThd\0\0\0\6\0\0\0\1\x03\xC0"
            "MTrk\0\0\0\x1E"
            "\0\xFF\x51\3\x07\xA1\x20"
            "\x87\x40\x90\x3C\x64"
            "\x81\x8E\x40\x80\x3C\x40"
            "\0\x90\x3C\x50"
            "\1\x80\x3C\x40"
            "\0\xFF\x2F\0"s);
}

TEST(MidiFile, RefusesWhatItCannotHold) {
  for (const TimedNote note :
       {TimedNote{-1, 1, 60, 1}, {0, NAN, 60, 1}, {0, kLongestFileS + 1, 60, 1}, {0, 1, 128, 1}}) {
    EXPECT_THROW(standardFile({&note, 1}), Error);
  }
  EXPECT_THAT([] { standardFile({}, std::array{TimedBend{}}, 25); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("1 to 24")));
}

}  // namespace
}  // namespace backline::midi
