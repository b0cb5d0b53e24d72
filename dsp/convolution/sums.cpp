#include "dsp/convolution/sums.hpp"

#include <complex>

namespace backline::dsp {
namespace {

std::complex<float> binOf(std::span<const BinGroup> groups, size_t bin) {
  const BinGroup& group = groups[bin / kGroupBins % groups.size()];
  return {group.real[bin % kGroupBins], group.imag[bin % kGroupBins]};
}

void putBin(BinGroup* groups, size_t bin, std::complex<float> value) {
  groups[bin / kGroupBins].real[bin % kGroupBins] = value.real();
  groups[bin / kGroupBins].imag[bin % kGroupBins] = value.imag();
}

}  // namespace

void filterRunScalar(std::span<const float, kStrideFrames> taps, const float* input, std::span<float> output) {
  for (size_t frame = 0; frame < output.size(); ++frame) {
    output[frame] = 0;
    for (size_t age = 0; age < taps.size(); ++age) {
      output[frame] += taps[age] * *(input + frame - age);
    }
  }
}

void sumProductsScalar(std::span<const BinGroup> response, std::span<const BinGroup> ring, size_t newest,
                       BinGroup& sum) {
  for (size_t bin = 0; bin < kGroupBins; ++bin) {
    std::complex<float> total;
    for (size_t age = 0; age < response.size(); ++age) {
      total += binOf(response, age * kGroupBins + bin) * binOf(ring, (newest + age) * kGroupBins + bin);
    }
    putBin(&sum, bin, total);
  }
}

void splitPassScalar(std::span<const BinGroup> from, std::span<const BinGroup> roots, BinGroup* to) {
  const size_t half = from.size() * kGroupBins / 2;
  for (size_t bin = 0; bin < half; ++bin) {
    const std::complex turned = binOf(roots, bin) * binOf(from, half + bin);
    putBin(to, 2 * bin, binOf(from, bin) + turned);
    putBin(to, 2 * bin + 1, binOf(from, bin) - turned);
  }
}

void joinPassScalar(std::span<const BinGroup> from, std::span<const BinGroup> roots, BinGroup* to) {
  const size_t half = from.size() * kGroupBins / 2;
  for (size_t bin = 0; bin < half; ++bin) {
    putBin(to, bin, binOf(from, 2 * bin) + binOf(from, 2 * bin + 1));
    putBin(to, half + bin, (binOf(from, 2 * bin) - binOf(from, 2 * bin + 1)) * std::conj(binOf(roots, bin)));
  }
}

}  // namespace backline::dsp
