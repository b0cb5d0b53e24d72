#include "dsp/convolution/partitions.hpp"

#include <algorithm>

namespace backline::dsp {

Partitions::Partitions(std::span<const float> taps, size_t part_frames)
    : part_frames_(part_frames),
      parts_((taps.size() + part_frames - 1) / part_frames),
      groups_(part_frames / kGroupBins),
      fft_(2 * part_frames),
      response_((groups_ + 1) * parts_),
      heard_(response_.size()),
      window_(2 * part_frames),
      output_(part_frames) {
  const float there_and_back = 1 / static_cast<float>(fft_.size());
  for (size_t part = 0; part < parts_; ++part) {
    const auto rest = taps.subspan(part * part_frames);
    const auto own = rest.first(std::min(part_frames, rest.size()));
    const auto padding =
        std::transform(own.begin(), own.end(), fft_.signal().begin(), [&](float tap) { return tap * there_and_back; });
    std::fill(padding, fft_.signal().end(), 0.0F);
    fft_.forward();
    keepSpectrum(response_, part);
  }
  clear();
}

void Partitions::advance(std::span<const float, kStrideFrames> input, std::span<float, kStrideFrames> ahead) {
  const size_t strides = part_frames_ / kStrideFrames;
  std::copy(input.begin(), input.end(), &window_[part_frames_ + stride_ * kStrideFrames]);
  const size_t step = stride_;
  stride_ = step + 1 == strides ? 0 : step + 1;

  if (strides == 1) {
    analyseWindow();
    multiply(0, groups_);
    fft_.inverse();
    keepOutput();
  } else if (const size_t shares = strides - 2; step < shares) {
    multiply(groups_ * step / shares, groups_ * (step + 1) / shares);
  } else if (step == shares) {
    fft_.inverse();
  } else {
    keepOutput();
    analyseWindow();
  }

  const float* due = &output_[stride_ * kStrideFrames];
  for (size_t frame = 0; frame < kStrideFrames; ++frame) {
    ahead[frame] += due[frame];
  }
}

void Partitions::clear() {
  std::fill(window_.begin(), window_.end(), 0.0F);
  std::fill(output_.begin(), output_.end(), 0.0F);
  stride_ = 0;
  parts_heard_ = 0;
}

void Partitions::keepSpectrum(std::vector<BinGroup>& spectra, size_t part) const {
  const std::complex<float>* bins = fft_.spectrum().data();
  for (size_t group = 0; group < groups_; ++group, bins += kGroupBins) {
    BinGroup split;  // a local cannot overlap the bins, so the loop becomes vectors
    for (size_t bin = 0; bin < kGroupBins; ++bin) {
      split.real[bin] = bins[bin].real();
      split.imag[bin] = bins[bin].imag();
    }
    spectra[group * parts_ + part] = split;
  }
  spectra[groups_ * parts_ + part].real[0] = bins->real();
}

void Partitions::analyseWindow() {
  std::copy(window_.begin(), window_.end(), fft_.signal().begin());
  std::copy_n(&window_[part_frames_], part_frames_, window_.begin());
  fft_.forward();
  newest_ = (newest_ == 0 ? parts_ : newest_) - 1;
  parts_heard_ = std::min(parts_heard_ + 1, parts_);
  keepSpectrum(heard_, newest_);
}

void Partitions::multiply(size_t first_group, size_t end_group) {
  const auto sum = [this](size_t group, std::complex<float>* bins) {
    sumProducts({&response_[group * parts_], parts_heard_}, {&heard_[group * parts_], parts_}, newest_, bins);
  };
  for (size_t group = first_group; group < end_group; ++group) {
    sum(group, &fft_.spectrum()[group * kGroupBins]);
  }
  if (end_group == groups_) {
    std::array<std::complex<float>, kGroupBins> top;
    sum(groups_, top.data());
    fft_.spectrum().back() = top.front();
  }
}

void Partitions::keepOutput() { std::copy_n(&fft_.signal()[part_frames_], part_frames_, output_.begin()); }

}  // namespace backline::dsp
