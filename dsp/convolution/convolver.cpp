#include "dsp/convolution/convolver.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace backline::dsp {
namespace {

/// Up to this length, long parts would save less in products than they cost in transforms.
constexpr size_t kMostTapsInShortParts = 4096;

/// Long parts of n frames leave 2 n / kStrideFrames short parts and taps / n long ones, which is least about here.
/// Rounding down keeps the transforms, which cannot be shared among strides, no dearer than a stride of products.
size_t longPartFrames(size_t taps) {
  return std::bit_floor(static_cast<size_t>(std::sqrt(static_cast<double>(taps * kStrideFrames) / 2)));
}

bool isSilent(std::span<const float> samples) {
  if (samples.front() != 0) {
    return false;
  }
  unsigned sounding = 0;  // with no early exit, the loop becomes vectors
  for (const float sample : samples) {
    sounding |= sample != 0 ? 1U : 0U;
  }
  return sounding == 0;
}

}  // namespace

Convolver::Convolver(std::span<const float> taps) {
  const size_t long_part = taps.size() > kMostTapsInShortParts ? longPartFrames(taps.size()) : 0;
  const size_t long_start = long_part > 0 ? Partitions::lagOf(long_part) : taps.size();
  std::copy_n(taps.begin(), std::min(taps.size(), head_.size()), head_.begin());
  if (taps.size() > head_.size()) {
    stretches_.emplace_back(taps.first(long_start).subspan(head_.size()), kStrideFrames);
  }
  if (long_part > 0) {
    stretches_.emplace_back(taps.subspan(long_start), long_part);
  }
  ringing_strides_ = (taps.size() + 3 * std::max(long_part, kStrideFrames)) / kStrideFrames;
}

void Convolver::process(std::span<float> samples) {
  while (!samples.empty()) {
    const std::span run = samples.first(std::min(samples.size(), kStrideFrames - filled_));
    samples = samples.subspan(run.size());
    if (!isSilent(run)) {
      strides_to_sleep_ = ringing_strides_;
    }
    if (strides_to_sleep_ > 0) {
      processRun(run);
    }
    filled_ = (filled_ + run.size()) % kStrideFrames;
    if (filled_ == 0 && strides_to_sleep_ > 0) {
      endStride();
    }
  }
}

void Convolver::processRun(std::span<float> run) {
  float* fresh = &input_[kStrideFrames + filled_];
  std::copy(run.begin(), run.end(), fresh);
  std::array<float, kStrideFrames> direct;
  filterRun(head_, fresh, {direct.data(), run.size()});
  for (size_t frame = 0; frame < run.size(); ++frame) {
    run[frame] = direct[frame] + ahead_[filled_ + frame];
  }
}

void Convolver::endStride() {
  if (--strides_to_sleep_ == 0) {
    clear();
    return;
  }
  const auto ended = std::span(input_).subspan<kStrideFrames, kStrideFrames>();
  ahead_.fill(0);
  for (Partitions& stretch : stretches_) {
    stretch.advance(ended, ahead_);
  }
  std::copy(ended.begin(), ended.end(), input_.begin());
}

void Convolver::clear() {
  for (Partitions& stretch : stretches_) {
    stretch.clear();
  }
  input_.fill(0);
  ahead_.fill(0);
  filled_ = 0;
  strides_to_sleep_ = 0;
}

}  // namespace backline::dsp
