// The step in which the tracker works.
#pragma once

#include <array>
#include <cstddef>

#include "dsp/core/units.hpp"

namespace backline::dsp {

/// 1.3 ms at the tracker's rate, which is one 64-frame block at 48 kHz: every block does the same work.
constexpr size_t kHopSamples = 16;

using Hop = std::array<float, kHopSamples>;

constexpr Seconds hopTime(SampleRate rate) { return {kHopSamples / rate.hz()}; }

}  // namespace backline::dsp
