// Real recordings, which live outside the repository.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>

#include "tests/support/signals.hpp"

namespace backline::test {

std::filesystem::path recordingsFolder();

/// `file` is relative to the recordings folder. All recordings are mono, at kTestRate.
Signal readRecording(const std::string& file);

/// A row of notes.csv.
struct RecordedNote {
  std::string file;
  std::string instrument;
  int midi = 0;
  double f0_hz = 0;
  double onset_s = 0;
};

std::vector<RecordedNote> recordedNotes();

/// A fixture whose tests skip, and say why, where the recordings are absent.
class WithRecordings : public testing::Test {
 protected:
  void SetUp() override;
};

}  // namespace backline::test
