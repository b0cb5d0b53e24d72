// A Fourier transform made for convolving. It needs no natural order of bins and no pass to untangle a real signal,
// which makes it much cheaper than a general one at these sizes.
#pragma once

#include <span>
#include <vector>

#include "dsp/convolution/sums.hpp"

namespace backline::dsp {

/// Takes 2 n real samples, the earlier n as the real parts and the later n as the imaginary ones. That is their
/// polynomial modulo x^n - i, and the bins are its values at the n roots. So a product of spectra is a convolution that
/// wraps around with its sign changed, which suits overlap-save as well as a circular one.
class Transform {
 public:
  /// n is a power of two, and at least 2 kGroupBins.
  explicit Transform(size_t bins);

  /// The results are valid until the next call. There and back multiplies by n.
  std::span<const BinGroup> forward(std::span<const BinGroup> samples);
  std::span<const BinGroup> inverse(std::span<const BinGroup> spectrum);

 private:
  std::vector<std::vector<BinGroup>> roots_;  // by pass
  std::array<std::vector<BinGroup>, 2> room_;
};

}  // namespace backline::dsp
