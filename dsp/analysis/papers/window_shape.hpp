// The ten windows of Škrabánek's thesis.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

namespace backline::dsp {

enum class WindowShape {
  kHann,
  kBartlett,
  kBartlettHann,
  kBlackman,
  kCosine,
  kGaussian,
  kHamming,
  kLanczos,
  kRectangular,
  kTriangular,
};

/// In the order of `WindowShape`.
constexpr auto kWindowShapeNames =
    std::to_array<std::string_view>({"hann", "bartlett", "bartlett-hann", "blackman", "cosine", "gaussian", "hamming",
                                     "lanczos", "rectangular", "triangular"});

/// Symmetric, with a peak of 1. `size` is at least 2.
std::vector<float> shapedWindow(WindowShape shape, size_t size);

}  // namespace backline::dsp
