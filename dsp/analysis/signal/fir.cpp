#include "dsp/analysis/signal/fir.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

namespace backline::dsp {

std::vector<float> lowPassTaps(size_t count, double cutoff, double stop_band_db) {
  const double beta = 0.1102 * (stop_band_db - 8.7);  // Kaiser's rule
  const double centre = static_cast<double>(count - 1) / 2;
  std::vector<float> taps(count);
  for (size_t index = 0; index < count; ++index) {
    const double offset = static_cast<double>(index) - centre;
    const double angle = 2 * std::numbers::pi * cutoff * offset;
    const double edge = offset / (centre + 0.5);
    const double window = std::cyl_bessel_i(0, beta * std::sqrt(1 - edge * edge));
    taps[index] = static_cast<float>(window * (offset == 0 ? 1 : std::sin(angle) / angle));
  }
  const auto gain = static_cast<float>(std::accumulate(taps.begin(), taps.end(), 0.0));
  for (float& tap : taps) {
    tap /= gain;
  }
  return taps;
}

float dotProduct(std::span<const float> a, std::span<const float> b) {
  // The compiler may not reorder one sum of floats, but it can run eight side by side.
  std::array<float, 8> sums{};
  size_t index = 0;
  for (; index + sums.size() <= a.size(); index += sums.size()) {
    for (size_t lane = 0; lane < sums.size(); ++lane) {
      sums[lane] += a[index + lane] * b[index + lane];
    }
  }
  float sum = ((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7]));
  for (; index < a.size(); ++index) {
    sum += a[index] * b[index];
  }
  return sum;
}

}  // namespace backline::dsp
