#include "base/midi_file.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string_view>
#include <tuple>
#include <vector>

#include "base/error.hpp"

namespace backline::midi {
namespace {

using namespace std::string_view_literals;

constexpr int kFileChannel = 0;
constexpr uint32_t kBeatsPerSecond = 2;

/// The order within one tick: a note must not end its successor, nor start with the bend of the one before it.
enum class Turn { kSetup, kOff, kBend, kOn };

struct TrackEvent {
  uint32_t tick;
  Turn turn;
  Message message;
};

uint32_t tickAt(double time_s) {
  if (std::isnan(time_s) || time_s < 0 || time_s > kLongestFileS) {
    throw Error(Fault::kOutOfRange, "a MIDI file holds the first {} hours, and not a note at {} s; split the recording",
                kLongestFileS / 3600, time_s);
  }
  return static_cast<uint32_t>(std::lround(time_s * kTicksPerSecond));
}

void addNote(std::vector<TrackEvent>& events, const TimedNote& note) {
  if (note.midi < 0 || note.midi > kHighestNote) {
    throw Error(Fault::kOutOfRange, "MIDI has notes 0 to {}, and not {}; transpose less", kHighestNote, note.midi);
  }
  const uint32_t start = tickAt(note.onset_s);
  events.push_back({start, Turn::kOn, noteOn(kFileChannel, note.midi, note.velocity)});
  events.push_back({std::max(start + 1, tickAt(note.offset_s)), Turn::kOff, noteOff(kFileChannel, note.midi)});
}

void addBends(std::vector<TrackEvent>& events, std::span<const TimedBend> bends, int range) {
  if (range < 1 || range > kWidestBendRange) {
    throw Error(Fault::kOutOfRange, "a bend range of {} semitones is not possible; choose 1 to {}", range,
                kWidestBendRange);
  }
  for (const Message& message : bendRange(kFileChannel, range)) {
    events.push_back({0, Turn::kSetup, message});
  }
  for (const TimedBend& bend : bends) {
    const double semitones = std::isnan(bend.semitones) ? 0 : bend.semitones;
    events.push_back({tickAt(bend.time_s), Turn::kBend, pitchBend(kFileChannel, semitones, range)});
  }
}

std::string bigEndian(uint32_t value, unsigned bytes) {
  std::string text;
  while (bytes-- > 0) {
    text += static_cast<char>(value >> (8 * bytes));
  }
  return text;
}

/// Seven bits a byte, the highest first, with the top bit set on all but the last.
std::string variableLength(uint32_t value) {
  std::string text(1, static_cast<char>(value & 0x7FU));
  while ((value >>= 7U) != 0) {
    text.insert(text.begin(), static_cast<char>(value | 0x80U));
  }
  return text;
}

std::string chunk(std::string_view type, const std::string& body) {
  return std::string(type) + bigEndian(static_cast<uint32_t>(body.size()), 4) + body;
}

std::string trackOf(std::span<const TrackEvent> events) {
  constexpr auto kSetTempo = "\x00\xFF\x51\x03"sv;
  constexpr auto kEndOfTrack = "\x00\xFF\x2F\x00"sv;
  std::string track = std::string(kSetTempo) + bigEndian(1'000'000 / kBeatsPerSecond, 3);
  uint32_t now = 0;
  for (const TrackEvent& event : events) {
    track += variableLength(event.tick - now);
    track.append(event.message.begin(), event.message.end());
    now = event.tick;
  }
  return track.append(kEndOfTrack);
}

}  // namespace

std::string standardFile(std::span<const TimedNote> notes, std::span<const TimedBend> bends, int bend_range) {
  std::vector<TrackEvent> events;
  for (const TimedNote& note : notes) {
    addNote(events, note);
  }
  if (!bends.empty()) {
    addBends(events, bends, bend_range);
  }
  std::stable_sort(events.begin(), events.end(), [](const TrackEvent& a, const TrackEvent& b) {
    return std::tie(a.tick, a.turn) < std::tie(b.tick, b.turn);
  });
  constexpr uint32_t kFormat = 0;
  constexpr uint32_t kTracks = 1;
  return chunk("MThd",
               bigEndian(kFormat, 2) + bigEndian(kTracks, 2) + bigEndian(kTicksPerSecond / kBeatsPerSecond, 2)) +
         chunk("MTrk", trackOf(events));
}

}  // namespace backline::midi
