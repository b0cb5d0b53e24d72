// A stretch of a response, cut into equal parts and applied by overlap-save in the frequency domain.
#pragma once

#include <span>
#include <vector>

#include "dsp/convolution/transform.hpp"

namespace backline::dsp {

/// Parts one stride long are worked out at once. Longer ones share their work among the strides that the next part's
/// input takes to arrive: one for each transform, and the rest for the products.
class Partitions {
 public:
  /// `part_frames` is kStrideFrames, or that times a power of two from 4 up.
  Partitions(std::span<const float> taps, size_t part_frames);

  /// How late the sound comes, and so where in a response `taps` must start.
  static constexpr size_t lagOf(size_t part_frames) { return 2 * part_frames - kStrideFrames; }

  /// Takes the stride that has just ended, and adds its share of the next one to `ahead`.
  void advance(std::span<const float, kStrideFrames> input, std::span<float, kStrideFrames> ahead);

  /// Takes no longer for a long response than for a short one.
  void clear();

 private:
  /// Puts the spectrum of `window_` in one part's place in `spectra`.
  void keepSpectrum(std::vector<BinGroup>& spectra, size_t part);
  void analyse();
  void multiply(size_t first_group, size_t end_group);
  void synthesise();

  size_t parts_;
  size_t groups_;  // in one part
  Transform transform_;
  // By group and then by part, so that each sum reads straight through memory.
  std::vector<BinGroup> response_;
  std::vector<BinGroup> heard_;
  std::vector<BinGroup> window_;  // the last part's input and then this one's, as the transform takes them
  std::vector<BinGroup> sums_;
  std::vector<float> output_;
  size_t stride_ = 0;  // within the part that is arriving
  size_t newest_ = 0;
  size_t parts_heard_ = 0;  // since `clear`; older spectra are stale and never read
};

}  // namespace backline::dsp
