#include "server/cli/pitch_command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <span>
#include <string_view>

#include "base/error.hpp"
#include "base/names.hpp"
#include "dsp/analysis/methods.hpp"
#include "dsp/core/denormals.hpp"
#include "server/files/audio_file.hpp"

namespace backline {
namespace {

/// A method with a longer hop repeats its latest estimate.
constexpr int64_t kMostFramesPerPitchRow = 128;

/// An empty name chooses the first, which is the default.
template <typename Choice>
Choice choiceNamed(std::string_view what, std::string_view name, std::span<const std::string_view> names) {
  const auto found = std::find_if(names.begin(), names.end(),
                                  [name](std::string_view known) { return name.empty() || sameName(known, name); });
  if (found == names.end()) {
    throw unknownName(what, name, names);
  }
  return static_cast<Choice>(found - names.begin());
}

/// Calls `hear(sample, frames)` for the whole file; `frames` counts the samples so far, this one included.
template <typename Listener>
void playRecordingTo(AudioReader& reader, Listener hear) {
  const dsp::FlushDenormals flush;
  std::array<float, 4096> block{};
  int64_t frames = 0;
  while (const size_t count = reader.read(block)) {
    for (const float sample : std::span(block).first(count)) {
      hear(sample, ++frames);
    }
  }
}

void printPitches(const std::string& input, dsp::PitchMethod method, dsp::PitchRange range) {
  AudioReader reader(input);
  const auto detector = dsp::makePitchDetector(method, reader.rate(), range);
  fmt::print("time_s,f0_hz,confidence\n");
  int64_t last_row = 0;
  playRecordingTo(reader, [&](float sample, int64_t frames) {
    if (detector->hear(sample) || frames - last_row == kMostFramesPerPitchRow) {
      const dsp::Pitch pitch = detector->pitch();
      fmt::print("{:.6f},{:.4f},{:.3f}\n", static_cast<double>(frames) / reader.rate().hz(), pitch.frequency_hz,
                 pitch.confidence);
      last_row = frames;
    }
  });
}

void printOnsets(const std::string& input, dsp::OnsetMethod method, dsp::PitchRange range) {
  AudioReader reader(input);
  const auto detector = dsp::makeOnsetDetector(method, reader.rate(), range);
  fmt::print("time_s\n");
  playRecordingTo(reader, [&](float sample, int64_t frames) {
    if (detector->hear(sample)) {
      fmt::print("{:.6f}\n", static_cast<double>(frames) / reader.rate().hz());
    }
  });
}

}  // namespace

void pitchCommand(const PitchOptions& options) {
  const auto range = rangeOf(choiceNamed<dsp::Instrument>("instrument", options.instrument, dsp::kInstrumentNames));
  if (options.onsets) {
    printOnsets(options.input, choiceNamed<dsp::OnsetMethod>("onset method", options.method, dsp::kOnsetMethodNames),
                range);
  } else {
    printPitches(options.input, choiceNamed<dsp::PitchMethod>("pitch method", options.method, dsp::kPitchMethodNames),
                 range);
  }
  if (std::fflush(stdout) != 0) {
    throw Error(Fault::kFile, "the results could not be written; check that there is space where they go");
  }
}

}  // namespace backline
