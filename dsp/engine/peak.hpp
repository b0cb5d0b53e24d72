// The largest magnitude in a block, with NaN counted as larger than anything.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "dsp/core/frame.hpp"

namespace backline::dsp {

/// Compares bit patterns: that vectorises, and a NaN cannot slip through as it does with a float comparison.
inline float peakOf(std::span<const Frame> audio) {
  const auto magnitude = [](float sample) { return std::bit_cast<int32_t>(sample) & INT32_MAX; };
  int32_t peak = 0;
  for (const Frame& frame : audio) {
    peak = std::max(peak, std::max(magnitude(frame.left), magnitude(frame.right)));
  }
  return std::bit_cast<float>(peak);
}

}  // namespace backline::dsp
