// Real strings: every sixth note of the guitars and the bass, and a real strum.
#include "tests/support/recordings.hpp"

#include <gtest/gtest.h>

#include "tests/dsp/effects/sustain/strings.hpp"

namespace backline::test::sustain {

class SustainOnRecordings : public WithRecordings {};

TEST_F(SustainOnRecordings, NotesAreHeldInTuneAtTheirLevelEvenQuietlyOverHum) {
  const std::vector<RecordedNote> notes = recordedNotes();
  for (size_t index = 0; index < notes.size(); index += 6) {
    const RecordedNote& note = notes[index];
    if (note.instrument.starts_with("piano") || note.instrument == "clarinet") {
      continue;
    }
    const Signal played = mixed({}, cut(readRecording(note.file), 0, 0.9), 0.1F);
    const double body_db = levelDb(cut(played, note.onset_s + 0.05, note.onset_s + 0.45));
    Player player;
    player.play(mixed(humAndHiss(1.2, 50, dsp::Decibels{body_db - 40}.gain()), joined(silence(0.1), played)));
    EXPECT_NEAR(levelDb(player.rest(0.2)), body_db, 4) << note.file;
    EXPECT_NEAR(dsp::centsAbove({player.status().pitch_hz}, {note.f0_hz}), 0, 15) << note.file;
  }
}

TEST_F(SustainOnRecordings, AStrumKeepsItsLevelWhileItDiesAndAfter) {
  const Signal output = Player().play(joined(readRecording("chords/tone3000-ringing-chord-tomb.flac"), silence(0.6)));
  const double held_db = levelDb(cut(output, 3.5, 4));
  for (int step = 5; step < 19; ++step) {
    EXPECT_NEAR(levelDb(cut(output, 0.2 * step, 0.2 * step + 0.2)), held_db, 1) << step;
  }
}

}  // namespace backline::test::sustain
