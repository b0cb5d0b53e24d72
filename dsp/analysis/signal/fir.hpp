// Linear-phase filtering: the taps of a low-pass, and the sum that applies them.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace backline::dsp {

/// A sinc under a Kaiser window, with unit gain at 0 Hz and -6 dB at `cutoff`, in cycles a sample.
std::vector<float> lowPassTaps(size_t count, double cutoff, double stop_band_db);

/// The sum of products over the length of `a`; `b` is at least as long.
float dotProduct(std::span<const float> a, std::span<const float> b);

}  // namespace backline::dsp
