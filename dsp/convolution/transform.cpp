#include "dsp/convolution/transform.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace backline::dsp {

// Each pass splits every polynomial modulo x^2m - r^2 into one modulo x^m - r and one modulo x^m + r.
Transform::Transform(size_t bins) {
  room_.fill(std::vector<BinGroup>(bins / kGroupBins));
  for (std::vector<double> angles{std::numbers::pi / 4}; angles.size() < bins;) {
    std::vector<BinGroup>& roots = roots_.emplace_back(std::max<size_t>(angles.size() / kGroupBins, 1));
    for (size_t index = 0; index < roots.size() * kGroupBins; ++index) {
      const double angle = angles[index % angles.size()];
      roots[index / kGroupBins].real[index % kGroupBins] = static_cast<float>(std::cos(angle));
      roots[index / kGroupBins].imag[index % kGroupBins] = static_cast<float>(std::sin(angle));
    }
    std::vector<double> halves;
    for (const double angle : angles) {
      halves.insert(halves.end(), {angle / 2, (angle + std::numbers::pi) / 2});
    }
    angles = std::move(halves);
  }
}

std::span<const BinGroup> Transform::forward(std::span<const BinGroup> samples) {
  for (size_t pass = 0; pass < roots_.size(); ++pass) {
    splitPass(samples, roots_[pass], room_[pass % 2].data());
    samples = room_[pass % 2];
  }
  return samples;
}

std::span<const BinGroup> Transform::inverse(std::span<const BinGroup> spectrum) {
  for (size_t pass = roots_.size(); pass-- > 0;) {
    joinPass(spectrum, roots_[pass], room_[pass % 2].data());
    spectrum = room_[pass % 2];
  }
  return spectrum;
}

}  // namespace backline::dsp
