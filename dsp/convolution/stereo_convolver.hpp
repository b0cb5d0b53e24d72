// Convolution of a stereo signal with a mono or a stereo response.
#pragma once

#include "dsp/blocks/track.hpp"
#include "dsp/convolution/convolver.hpp"
#include "dsp/convolution/impulse_response.hpp"

namespace backline::dsp {

/// A stereo response has a channel for each side. A mono one is applied to the sum and the difference of the sides
/// instead: a mono signal has no difference, so it costs one convolution.
class StereoConvolver {
 public:
  explicit StereoConvolver(const ImpulseResponse& response)
      : by_sides_(response.channels.size() == 2),
        first_(response.channels.front()),
        second_(response.channels.back()) {}

  void process(StereoBlock block) {
    Track<float> first;
    Track<float> second;
    for (size_t frame = 0; frame < block.size(); ++frame) {
      const Frame pair = by_sides_ ? block[frame] : sumAndDifference(block[frame]) * 0.5F;
      first[frame] = pair.left;
      second[frame] = pair.right;
    }
    first_.process({first.data(), block.size()});
    second_.process({second.data(), block.size()});
    for (size_t frame = 0; frame < block.size(); ++frame) {
      const Frame pair{first[frame], second[frame]};
      block[frame] = by_sides_ ? pair : sumAndDifference(pair);
    }
  }

  void clear() {
    first_.clear();
    second_.clear();
  }

 private:
  static Frame sumAndDifference(Frame pair) { return {pair.left + pair.right, pair.left - pair.right}; }

  bool by_sides_;
  Convolver first_;
  Convolver second_;
};

}  // namespace backline::dsp
