#include "tests/support/recordings.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>

#include "server/files/audio_file.hpp"

namespace backline::test {

std::filesystem::path recordingsFolder() { return std::filesystem::path(BACKLINE_SHARED) / "recordings"; }

Signal readRecording(const std::string& file) {
  AudioReader reader(recordingsFolder() / file);
  Signal signal(static_cast<size_t>(reader.frames()));
  signal.resize(reader.read(signal));
  return signal;
}

std::vector<RecordedNote> recordedNotes() {
  std::ifstream table(recordingsFolder() / "notes.csv");
  std::vector<RecordedNote> notes;
  std::string line;
  std::getline(table, line);  // the header
  while (std::getline(table, line)) {
    std::replace(line.begin(), line.end(), ',', ' ');
    RecordedNote& note = notes.emplace_back();
    std::istringstream(line) >> note.file >> note.instrument >> note.midi >> note.f0_hz >> note.onset_s;
  }
  return notes;
}

void WithRecordings::SetUp() {
  if (!std::filesystem::exists(recordingsFolder() / "notes.csv")) {
    GTEST_SKIP() << "needs the recordings in " << recordingsFolder();
  }
}

}  // namespace backline::test
