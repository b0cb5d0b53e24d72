// The two inner loops of `Difference`, in the widest SIMD that the processor has.
#pragma once

#include <cstddef>
#include <span>

namespace backline::dsp {

/// Lags are taken this many at a time, so every array by lag is a multiple of it long.
constexpr size_t kLagGroup = 16;

/// For each lag, the sum of products of the newest hop of `samples` and the hop that lies that much earlier.
void correlateHop(std::span<const float> samples, std::span<float> products);

struct HopSums {
  std::span<const float* const> products;  ///< One row from `correlateHop` for each hop, newest first.
  std::span<const float> energies;         ///< By age in samples, of the hop that ends there.
};

/// The normalised difference at each lag, over a window as long as the lag but at least `shortest_window`, cut short so
/// that only the latest `age` samples count. A hop that lies partly in the window counts in part.
void compareWindows(const HopSums& sums, float shortest_window, float age, std::span<float> curve);

}  // namespace backline::dsp
