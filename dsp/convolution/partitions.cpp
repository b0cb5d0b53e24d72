#include "dsp/convolution/partitions.hpp"

#include <algorithm>
#include <cstring>

namespace backline::dsp {
namespace {

constexpr size_t kStrideGroups = kStrideFrames / kGroupBins;

}  // namespace

Partitions::Partitions(std::span<const float> taps, size_t part_frames)
    : parts_((taps.size() + part_frames - 1) / part_frames),
      groups_(part_frames / kGroupBins),
      transform_(part_frames),
      response_(groups_ * parts_),
      heard_(response_.size()),
      window_(groups_),
      sums_(groups_),
      output_(part_frames) {
  const float there_and_back = 1 / static_cast<float>(part_frames);
  for (size_t part = 0; part < parts_; ++part) {
    for (size_t frame = 0, tap = part * part_frames; frame < part_frames; ++frame, ++tap) {
      window_[frame / kGroupBins].real[frame % kGroupBins] = tap < taps.size() ? taps[tap] * there_and_back : 0;
    }
    keepSpectrum(response_, part);
  }
  clear();
}

void Partitions::advance(std::span<const float, kStrideFrames> input, std::span<float, kStrideFrames> ahead) {
  for (size_t group = 0; group < kStrideGroups; ++group) {
    std::memcpy(&window_[stride_ * kStrideGroups + group].imag, &input[group * kGroupBins], sizeof(BinGroup::imag));
  }
  const size_t strides = groups_ / kStrideGroups;
  stride_ = (stride_ + 1) & (strides - 1);

  if (strides == 1) {
    analyse();
    multiply(0, groups_);
    synthesise();
  } else if (stride_ == 0) {
    analyse();
  } else if (const size_t shares = strides - 2; stride_ <= shares) {
    multiply(groups_ * (stride_ - 1) / shares, groups_ * stride_ / shares);
  } else {
    synthesise();
  }

  const float* due = &output_[((stride_ + 1) & (strides - 1)) * kStrideFrames];  // it starts afresh with `synthesise`
  for (size_t frame = 0; frame < kStrideFrames; ++frame) {
    ahead[frame] += due[frame];
  }
}

void Partitions::clear() {
  std::fill(window_.begin(), window_.end(), BinGroup{});
  std::fill(output_.begin(), output_.end(), 0.0F);
  stride_ = 0;
  parts_heard_ = 0;
}

void Partitions::keepSpectrum(std::vector<BinGroup>& spectra, size_t part) {
  const std::span spectrum = transform_.forward(window_);
  for (size_t group = 0; group < groups_; ++group) {
    spectra[group * parts_ + part] = spectrum[group];
  }
}

void Partitions::analyse() {
  newest_ = (newest_ == 0 ? parts_ : newest_) - 1;
  parts_heard_ = std::min(parts_heard_ + 1, parts_);
  keepSpectrum(heard_, newest_);
  for (BinGroup& group : window_) {
    group.real = group.imag;
  }
}

void Partitions::multiply(size_t first_group, size_t end_group) {
  for (size_t group = first_group; group < end_group; ++group) {
    sumProducts({&response_[group * parts_], parts_heard_}, {&heard_[group * parts_], parts_}, newest_, sums_[group]);
  }
}

// The earlier half has wrapped around, and is dropped.
void Partitions::synthesise() {
  const std::span samples = transform_.inverse(sums_);
  for (size_t group = 0; group < groups_; ++group) {
    std::memcpy(&output_[group * kGroupBins], &samples[group].imag, sizeof(BinGroup::imag));
  }
}

}  // namespace backline::dsp
