#include "server/cli/transcribe_command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "base/error.hpp"
#include "base/midi_file.hpp"
#include "base/names.hpp"
#include "base/text.hpp"
#include "dsp/core/denormals.hpp"
#include "dsp/notes/note_follower.hpp"
#include "server/cli/progress.hpp"
#include "server/files/audio_file.hpp"
#include "server/files/text_file.hpp"

namespace backline {
namespace {

/// How far above its sound an instrument in each key is written. Eb is that of the alto saxophone.
constexpr std::array<std::pair<std::string_view, int>, 5> kTransposingKeys{
    {{"C", 0}, {"Bb", 2}, {"A", 3}, {"F", 7}, {"Eb", 9}}};

class Transcript {
 public:
  explicit Transcript(dsp::SampleRate rate) : rate_(rate) {}

  void operator()(const dsp::NoteEvent& event) {
    const double time_s = secondsAt(event.frame);
    switch (event.kind) {
      case dsp::NoteEvent::Kind::kOn:
        notes_.push_back({time_s, time_s, event.midi, event.velocity});
        decided_s_.push_back(secondsAt(event.decided));
        break;
      case dsp::NoteEvent::Kind::kOff:
        notes_.back().offset_s = time_s;
        break;
      case dsp::NoteEvent::Kind::kBend:
        bends_.push_back({time_s, event.bend});
        break;
    }
  }

  [[nodiscard]] bool empty() const { return notes_.empty(); }

  [[nodiscard]] std::string midiFile() const { return midi::standardFile(notes_, bends_); }

  [[nodiscard]] std::string csv() const {
    std::string text = "onset_s,offset_s,midi,velocity,decided_s\n";
    for (size_t index = 0; index < notes_.size(); ++index) {
      const midi::TimedNote& note = notes_[index];
      text += fmt::format("{:.6f},{:.6f},{},{},{:.6f}\n", note.onset_s, note.offset_s, note.midi, note.velocity,
                          decided_s_[index]);
    }
    return text;
  }

 private:
  [[nodiscard]] double secondsAt(int64_t frame) const { return static_cast<double>(frame) / rate_.hz(); }

  dsp::SampleRate rate_;
  std::vector<midi::TimedNote> notes_;
  std::vector<double> decided_s_;  // one for each note
  std::vector<midi::TimedBend> bends_;
};

int transpositionOf(std::string_view text) {
  for (const auto& [key, semitones] : kTransposingKeys) {
    if (sameName(key, text)) {
      return semitones;
    }
  }
  constexpr int kMost = dsp::NoteFollower::kMostTransposition;
  try {
    return parseInteger(text, "--transpose", -kMost, kMost);
  } catch (const Error& error) {
    throw Error(error.fault(), "cannot transpose by {}; give whole semitones from {} to {}, or Bb, A, F or Eb",
                inQuotes(text), -kMost, kMost);
  }
}

bool namesMidiFile(const std::string& path) {
  const std::string name = folded(path);
  const bool is_midi = name.ends_with(".mid") || name.ends_with(".midi");
  if (!is_midi && !name.ends_with(".csv")) {
    throw Error(Fault::kUnsupported, "cannot tell what to write to {}; end its name in .mid or .csv", inQuotes(path));
  }
  return is_midi;
}

Transcript transcriptOf(AudioReader& reader, dsp::NoteFollower& follower) {
  const dsp::FlushDenormals flush;
  Transcript transcript(reader.rate());
  Progress progress(static_cast<double>(reader.frames()));
  std::array<float, 4096> block{};
  size_t heard = 0;
  while (const size_t count = reader.read(block)) {
    follower.hear(std::span(block).first(count), transcript);
    heard += count;
    progress.show(static_cast<double>(heard));
  }
  follower.endNote(transcript);
  return transcript;
}

}  // namespace

void transcribeCommand(const TranscribeOptions& options) {
  const auto instrument =
      static_cast<dsp::Instrument>(findName("instrument", options.instrument, dsp::kInstrumentNames));
  const auto method = static_cast<dsp::PitchMethod>(
      options.method.empty() ? 0 : findName("pitch method", options.method, dsp::kPitchMethodNames));
  const int transposition = transpositionOf(options.transpose);

  AudioReader reader(options.input);
  if (std::error_code absent; std::filesystem::equivalent(options.input, options.output, absent)) {
    throw Error(Fault::kFile, "{} is the recording itself; name another file for the notes", inQuotes(options.output));
  }
  const bool as_midi = namesMidiFile(options.output);

  dsp::NoteFollower follower(reader.rate(), dsp::rangeOf(instrument), method);
  follower.setBends(options.bends);
  follower.setTransposition(transposition);
  const Transcript transcript = transcriptOf(reader, follower);
  writeTextFile(options.output, as_midi ? transcript.midiFile() : transcript.csv());
  if (transcript.empty()) {
    fmt::print(stderr, "found no notes in {}; it needs one instrument that plays one note at a time\n",
               inQuotes(options.input));
  }
}

}  // namespace backline
