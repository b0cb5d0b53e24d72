#include "dsp/analysis/papers/window_shape.hpp"

#include <cmath>
#include <numbers>

namespace backline::dsp {
namespace {

constexpr double kGaussianWidth = 0.4;  // the standard deviation, as a share of half the window

/// `x` runs from -1 to 1.
double windowAt(WindowShape shape, double x, double size) {
  const double angle = std::numbers::pi * x;
  switch (shape) {
    case WindowShape::kHann:
      return 0.5 + 0.5 * std::cos(angle);
    case WindowShape::kBartlett:
      return 1 - std::abs(x);
    case WindowShape::kBartlettHann:
      return 0.62 - 0.24 * std::abs(x) + 0.38 * std::cos(angle);
    case WindowShape::kBlackman:
      return 0.42 + 0.5 * std::cos(angle) + 0.08 * std::cos(2 * angle);
    case WindowShape::kCosine:
      return std::cos(angle / 2);
    case WindowShape::kGaussian:
      return std::exp(-x * x / (2 * kGaussianWidth * kGaussianWidth));
    case WindowShape::kHamming:
      return 0.54 + 0.46 * std::cos(angle);
    case WindowShape::kLanczos:
      return x == 0 ? 1 : std::sin(angle) / angle;
    case WindowShape::kTriangular:
      return 1 - std::abs(x) * (size - 1) / size;  // Bartlett's, but its ends stay above zero
    case WindowShape::kRectangular:
      break;
  }
  return 1;
}

}  // namespace

std::vector<float> shapedWindow(WindowShape shape, size_t size) {
  std::vector<float> window(size);
  for (size_t index = 0; index < size; ++index) {
    const double x = 2 * static_cast<double>(index) / static_cast<double>(size - 1) - 1;
    window[index] = static_cast<float>(windowAt(shape, x, static_cast<double>(size)));
  }
  return window;
}

}  // namespace backline::dsp
