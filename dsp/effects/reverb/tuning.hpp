// From a room to the lengths and losses of the reverb's delay lines.
#pragma once

#include <array>

#include "dsp/core/units.hpp"

namespace backline::dsp {

constexpr size_t kFewestLines = 4;
constexpr size_t kMostLines = 16;
constexpr double kLargestRoomMetres = 60;

template <typename Value>
using PerLine = std::array<Value, kMostLines>;

struct Room {
  double size_m = kLargestRoomMetres;  ///< The longest path.
  Seconds decay{1};                    ///< RT60 at 500 Hz.
  double damping = 0;                  ///< From 0 to 1.
};

struct Tuning {
  PerLine<size_t> lag{};  ///< In frames: rising primes, so that no two lines share an echo.
  PerLine<float> gain{};  ///< Of one pass, at 0 Hz.
  PerLine<float> pole{};  ///< Of the low-pass filter in each line.
  float input_gain = 0;
};

/// Takes a few microseconds and allocates nothing.
Tuning tuningOf(const Room& room, size_t lines, SampleRate rate);

/// The longest that each line gets in any room.
PerLine<size_t> longestLags(size_t lines, SampleRate rate);

}  // namespace backline::dsp
