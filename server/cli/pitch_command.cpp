#include "server/cli/pitch_command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "base/error.hpp"
#include "base/names.hpp"
#include "base/text.hpp"
#include "dsp/analysis/methods.hpp"
#include "dsp/analysis/papers/spectrum_peak.hpp"
#include "dsp/core/denormals.hpp"
#include "server/files/audio_file.hpp"

namespace backline {
namespace {

/// A method with a longer hop repeats its latest estimate.
constexpr int64_t kMostFramesPerPitchRow = 128;

/// An empty name chooses the first, which is the default.
template <typename Choice>
Choice choiceNamed(std::string_view what, std::string_view name, std::span<const std::string_view> names) {
  return static_cast<Choice>(name.empty() ? 0 : findName(what, name, names));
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

void applySpectrumSetting(std::string_view word, dsp::SpectrumPeakSettings& settings) {
  constexpr auto kKeys =
      std::to_array<std::string_view>({"window", "lowest_hz", "highest_hz", "rate_hz", "tolerance_cents"});
  const size_t equals = word.find('=');
  if (equals == 0 || equals == std::string_view::npos || word.ends_with('=')) {
    throw Error(Fault::kMalformed, "{} is not a setting; write it as in window=blackman", inQuotes(word));
  }
  const std::string_view value = word.substr(equals + 1);
  const auto key = choiceNamed<size_t>("setting of the spectrum method", word.substr(0, equals), kKeys);
  if (key == 0) {
    settings.window = choiceNamed<dsp::WindowShape>("window", value, dsp::kWindowShapeNames);
    return;
  }
  const std::array numbers{&settings.range.lowest.value, &settings.range.highest.value, &settings.estimates.value,
                           &settings.tolerance_cents};
  *numbers.at(key - 1) = parseNumber(value, kKeys.at(key));
}

/// `text` is a method's name and, for the one method that has any, its settings: "spectrum window=blackman".
std::unique_ptr<dsp::PitchDetector> pitchDetectorFor(std::string_view text, dsp::SampleRate rate,
                                                     dsp::PitchRange range) {
  const std::vector<std::string> words = splitWords(text);
  const std::string name = words.empty() ? "" : words.front();
  const auto method = choiceNamed<dsp::PitchMethod>("pitch method", name, dsp::kPitchMethodNames);
  if (words.size() < 2) {
    return dsp::makePitchDetector(method, rate, range);
  }
  if (method != dsp::PitchMethod::kSpectrum) {
    throw Error(Fault::kMalformed, "the pitch method {} has no settings; give its name alone", inQuotes(name));
  }
  dsp::SpectrumPeakSettings settings{.range = range};
  for (const std::string& word : std::span(words).subspan(1)) {
    applySpectrumSetting(word, settings);
  }
  return std::make_unique<dsp::SpectrumPeakPitch>(rate, settings);
}

void printPitches(AudioReader& reader, std::string_view method, dsp::PitchRange range) {
  const auto detector = pitchDetectorFor(method, reader.rate(), range);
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

void printOnsets(AudioReader& reader, std::string_view name, dsp::PitchRange range) {
  const auto method = choiceNamed<dsp::OnsetMethod>("onset method", name, dsp::kOnsetMethodNames);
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
  AudioReader reader(options.input);
  if (options.onsets) {
    printOnsets(reader, options.method, range);
  } else {
    printPitches(reader, options.method, range);
  }
}

}  // namespace backline
