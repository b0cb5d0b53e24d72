// The tracker and the tuner on real instruments.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>
#include <string>

#include "dsp/analysis/methods.hpp"
#include "dsp/analysis/tuner.hpp"
#include "tests/dsp/analysis/playing.hpp"
#include "tests/support/recordings.hpp"

namespace backline::test {
namespace {

using RecordedAnalysis = WithRecordings;

bool isString(const RecordedNote& note) { return note.instrument != "clarinet" && note.instrument != "piano-upright"; }

double rankedAt(std::vector<double> values, double share) {
  std::sort(values.begin(), values.end());
  return values.at(static_cast<size_t>(share * static_cast<double>(values.size())));
}

std::vector<double> labelledOnsets(const std::string& phrase) {
  std::ifstream file(recordingsFolder() / (phrase + ".csv"));
  std::string line;
  std::getline(file, line);
  std::vector<double> onsets;
  while (std::getline(file, line)) {
    onsets.push_back(std::stod(line));
  }
  return onsets;
}

}  // namespace

TEST_F(RecordedAnalysis, TheTrackerNamesEveryNoteAndIsWrongInUnderHalfAPercentOfFrames) {
  double frames = 0;
  double wrong = 0;
  for (const RecordedNote& note : recordedNotes()) {
    const auto tracker = makePitchDetector(dsp::PitchMethod::kTracker, kTestRate, rangeOf(dsp::Instrument::kAny));
    const auto track = pitchesOf(*tracker, cut(readRecording(note.file), 0, 1));
    for (const auto& [time_s, pitch] : track) {
      if (time_s > note.onset_s + 0.05) {
        frames += 1;
        wrong += centsOff(pitch.frequency_hz, note.f0_hz) > 50 ? 1 : 0;
      }
    }
    EXPECT_LT(centsOff(track[track.size() / 2].pitch.frequency_hz, note.f0_hz), 25) << note.file;
  }
  EXPECT_LT(wrong / frames, 0.005);
}

TEST_F(RecordedAnalysis, TheTrackerFindsTheOnsetsOfSplicedStringsAndNoOthers) {
  for (const std::string instrument : {"electric-cycfi", "electric-epiphone", "acoustic-steel", "bass-jazz"}) {
    const std::string phrase = "phrases/spliced-" + instrument;
    const auto tracker = makeOnsetDetector(dsp::OnsetMethod::kTracker, kTestRate, rangeOf(dsp::Instrument::kAny));
    const auto reports = onsetsOf(*tracker, readRecording(phrase + ".flac"));
    const auto labels = labelledOnsets(phrase);
    const auto found = static_cast<double>(std::count_if(labels.begin(), labels.end(), [&reports](double label) {
      const auto next = std::lower_bound(reports.begin(), reports.end(), label - 0.02);
      return next != reports.end() && *next < label + 0.1;
    }));
    EXPECT_GT(found / static_cast<double>(labels.size()), 0.95) << phrase;
    EXPECT_GT(found / static_cast<double>(reports.size()), 0.95) << phrase;
  }
}

TEST_F(RecordedAnalysis, TheTunerIsCalmOnRealStrings) {
  constexpr size_t kPoll = 1600;  // 30 readings a second
  std::vector<double> jitters;
  for (const RecordedNote& note : recordedNotes()) {
    if (!isString(note)) {
      continue;
    }
    const Signal string = cut(readRecording(note.file), note.onset_s, note.onset_s + 1.1);
    dsp::Tuner tuner(kTestRate);
    tuner.listen(std::span(string).first(15 * kPoll));
    std::vector<double> steps;
    for (size_t start = 15 * kPoll; start + kPoll <= string.size(); start += kPoll) {
      const double before_hz = tuner.reading().frequency_hz;
      tuner.listen(std::span(string).subspan(start, kPoll));
      ASSERT_EQ(tuner.reading().midi, note.midi) << note.file;
      steps.push_back(centsOff(tuner.reading().frequency_hz, before_hz));
    }
    jitters.push_back(std::sqrt(std::inner_product(steps.begin(), steps.end(), steps.begin(), 0.0) /
                                static_cast<double>(steps.size())));
  }
  RecordProperty("median_jitter_cents", std::to_string(rankedAt(jitters, 0.5)));
  RecordProperty("p95_jitter_cents", std::to_string(rankedAt(jitters, 0.95)));
  EXPECT_LT(rankedAt(jitters, 0.5), 0.15);
  EXPECT_LT(rankedAt(jitters, 0.95), 0.6);
}

}  // namespace backline::test
