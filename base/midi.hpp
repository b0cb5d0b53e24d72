// The MIDI 1.0 channel messages that files and live output share. Channels count from 0.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>

namespace backline::midi {

using Message = std::array<uint8_t, 3>;

constexpr int kHighestNote = 127;
constexpr int kLoudestVelocity = 127;

/// How far a full bend reaches in General MIDI, in semitones each way.
constexpr int kUsualBendRange = 2;
constexpr int kWidestBendRange = 24;

/// Such as "C#4" for 61. Empty below 0.
inline std::string noteName(long note) {
  constexpr std::array kNames{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"};
  return note < 0 ? "" : kNames.at(static_cast<size_t>(note % 12)) + std::to_string(note / 12 - 1);
}

/// Numbers beyond their seven bits are clamped.
constexpr Message channelMessage(unsigned status, int channel, int first, int second) {
  const auto data = [](int value) { return static_cast<uint8_t>(std::clamp(value, 0, 127)); };
  return {static_cast<uint8_t>(status | (static_cast<unsigned>(channel) & 0x0FU)), data(first), data(second)};
}

/// The velocity is at least 1, because 0 would mean note off.
constexpr Message noteOn(int channel, int note, int velocity) {
  return channelMessage(0x90, channel, note, std::max(1, velocity));
}

constexpr Message noteOff(int channel, int note) { return channelMessage(0x80, channel, note, 64); }

constexpr Message controlChange(int channel, int controller, int value) {
  return channelMessage(0xB0, channel, controller, value);
}

constexpr Message allNotesOff(int channel) { return controlChange(channel, 123, 0); }

/// A bend beyond `range` stops there.
inline Message pitchBend(int channel, double semitones, int range = kUsualBendRange) {
  constexpr double kCentre = 8192;
  const auto value = static_cast<int>(std::lround(std::clamp(kCentre * (1 + semitones / range), 0.0, 2 * kCentre - 1)));
  return channelMessage(0xE0, channel, value % 128, value / 128);
}

/// Sets registered parameter 0, then selects none, so that a later data entry cannot change it.
constexpr std::array<Message, 6> bendRange(int channel, int semitones) {
  return {controlChange(channel, 101, 0), controlChange(channel, 100, 0),   controlChange(channel, 6, semitones),
          controlChange(channel, 38, 0),  controlChange(channel, 101, 127), controlChange(channel, 100, 127)};
}

}  // namespace backline::midi
