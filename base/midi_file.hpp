// Writes notes as a Standard MIDI File: format 0, channel 1, 120 beats a minute, 1,920 ticks a second.
#pragma once

#include <span>
#include <string>

#include "base/midi.hpp"

namespace backline::midi {

struct TimedNote {
  double onset_s = 0;
  double offset_s = 0;
  int midi = 0;
  int velocity = 0;
};

/// It holds until the next one, across notes too.
struct TimedBend {
  double time_s = 0;
  double semitones = 0;
};

constexpr int kTicksPerSecond = 1920;
constexpr double kLongestFileS = 24 * 60 * 60;

/// The file's bytes. Either list may be in any order, and a note lasts a tick at least. A file with bends announces
/// `bend_range`. Throws for a time, note or range that a file cannot hold.
std::string standardFile(std::span<const TimedNote> notes, std::span<const TimedBend> bends = {},
                         int bend_range = kUsualBendRange);

}  // namespace backline::midi
