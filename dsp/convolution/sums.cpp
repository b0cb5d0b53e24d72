#include "dsp/convolution/sums.hpp"

namespace backline::dsp {

void filterRunScalar(std::span<const float, kStrideFrames> taps, const float* input, std::span<float> output) {
  for (size_t frame = 0; frame < output.size(); ++frame) {
    output[frame] = 0;
    for (size_t age = 0; age < taps.size(); ++age) {
      output[frame] += taps[age] * *(input + frame - age);
    }
  }
}

void sumProductsScalar(std::span<const BinGroup> response, std::span<const BinGroup> ring, size_t newest,
                       std::complex<float>* bins) {
  for (size_t bin = 0; bin < kGroupBins; ++bin) {
    bins[bin] = 0;
    for (size_t age = 0; age < response.size(); ++age) {
      const BinGroup& heard = ring[(newest + age) % ring.size()];
      bins[bin] += std::complex(response[age].real[bin], response[age].imag[bin]) *
                   std::complex(heard.real[bin], heard.imag[bin]);
    }
  }
}

}  // namespace backline::dsp
