// Convolution of one channel with no latency: the first taps directly, the next in short parts, the rest in long ones.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "dsp/convolution/partitions.hpp"

namespace backline::dsp {

/// It keeps its own count of strides, so the output is the same to the bit wherever the blocks are cut. Once its input
/// has been exactly silent for longer than the response, it does next to no work.
class Convolver {
 public:
  explicit Convolver(std::span<const float> taps);

  /// In place, on any number of samples.
  void process(std::span<float> samples);

  void clear();

 private:
  void processRun(std::span<float> run);
  void endStride();

  std::array<float, kStrideFrames> head_{};
  std::vector<Partitions> stretches_;
  size_t ringing_strides_;  // after the last sound, until all that is kept is zeros

  std::array<float, 2 * kStrideFrames + kGroupBins> input_{};  // the last stride, this one, and room for filterRun
  std::array<float, kStrideFrames> ahead_{};
  size_t filled_ = 0;
  size_t strides_to_sleep_ = 0;
};

}  // namespace backline::dsp
