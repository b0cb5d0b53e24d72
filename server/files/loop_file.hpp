// A recording, held in memory to be played round and round in place of a guitar.
#pragma once

#include <filesystem>
#include <vector>

#include "dsp/core/units.hpp"

namespace backline {

constexpr dsp::Seconds kLongestLoop{300};

/// Mono, at `rate`, with its ends faded so that the join does not click.
std::vector<float> loadLoop(const std::filesystem::path& path, dsp::SampleRate rate);

}  // namespace backline
