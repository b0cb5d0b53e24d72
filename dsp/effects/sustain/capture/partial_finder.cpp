#include "dsp/effects/sustain/capture/partial_finder.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace backline::dsp::sustain {
namespace {

constexpr float kFaintestPeak = 1e-6F;  // of the strongest one's power
constexpr Hertz kFloorBand{375};
constexpr size_t kFloorStride = 4;   // neighbouring bins say much the same
constexpr float kAboveFloor = 40;    // over a band's lower quartile; hiss seldom gets there
constexpr float kSurePeak = 0.003F;  // of the strongest one's power
constexpr float kSideLobeMargin = 4;
constexpr size_t kSideLobes = 5;  // on each side; the rest are about as faint as kFaintestPeak

size_t binOf(Hertz frequency, SampleRate rate, const RealFft& fft) {
  return static_cast<size_t>(rate.cyclesPerSample(frequency) * static_cast<double>(fft.size()));
}

/// The most power that a Hann window leaks this many of its own bins away, for a peak of 1.
float leakage(float bins) {
  const float amplitude = 1 / (std::numbers::pi_v<float> * bins * std::max(bins * bins - 1, 0.1F));
  return std::min(kSideLobeMargin * amplitude * amplitude, 1.0F);
}

}  // namespace

PartialFinder::PartialFinder(Hop hop)
    : hop_(hop),
      fft_(RealFft::sizeFor(hop.rate().frames(kLongestWindow))),

      hann_(fft_.size() + 1),
      power_(binOf(highestPartial(hop.rate()), hop.rate(), fft_)),
      band_bins_(binOf(kFloorBand, hop.rate(), fft_)) {
  for (size_t at = 0; at < hann_.size(); ++at) {
    hann_[at] = 0.5F - 0.5F * std::cos(kTurn * static_cast<float>(at) / static_cast<float>(fft_.size()));
  }
  floors_.resize(power_.size() / band_bins_);
  peaks_.reserve(power_.size());
}

void PartialFinder::search(std::span<const float> newest_first, Seconds window) {
  window_frames_ = std::min({hop_.rate().frames(window), fft_.size(), newest_first.size()});
  const std::span<float> signal = fft_.signal();
  const size_t stride = (fft_.size() << 16U) / window_frames_;
  for (size_t age = 0; age < window_frames_; ++age) {
    signal[age] = newest_first[age] * hann_[(age * stride) >> 16U];
  }
  std::fill(signal.begin() + static_cast<std::ptrdiff_t>(window_frames_), signal.end(), 0.0F);
  hops_since_ = 0;
  step_ = Step::kTransform;
}

bool PartialFinder::work() {
  ++hops_since_;
  switch (step_) {
    case Step::kIdle:
      return false;
    case Step::kTransform:
      fft_.forward();
      step_ = Step::kMeasure;
      return false;
    case Step::kMeasure:
      measure();
      step_ = Step::kPick;
      return false;
    case Step::kPick:
      pick();
      step_ = Step::kIdle;
      return true;
  }
  return false;
}

void PartialFinder::measure() {
  const std::span<const std::complex<float>> spectrum = fft_.spectrum();
  for (size_t bin = 0; bin < power_.size(); ++bin) {
    power_[bin] = spectrum[bin].real() * spectrum[bin].real() + spectrum[bin].imag() * spectrum[bin].imag() + 1e-30F;
  }
  for (size_t band = 0; band < floors_.size(); ++band) {
    std::array<float, 64> some{};
    const auto count = static_cast<std::ptrdiff_t>(std::min(band_bins_ / kFloorStride, some.size()));
    for (size_t at = 0; at < static_cast<size_t>(count); ++at) {
      some[at] = power_[band * band_bins_ + at * kFloorStride];
    }
    std::nth_element(some.begin(), some.begin() + count / 4, some.begin() + count);
    floors_[band] = some[static_cast<size_t>(count / 4)];
  }
}

float PartialFinder::floorAround(size_t bin) const { return floors_[std::min(bin / band_bins_, floors_.size() - 1)]; }

void PartialFinder::pick() {
  const size_t lowest = binOf(kLowestPartial, hop_.rate(), fft_);
  const float strongest = *std::max_element(power_.begin() + static_cast<std::ptrdiff_t>(lowest), power_.end());
  peaks_.clear();
  for (size_t bin = lowest; bin + 1 < power_.size(); ++bin) {
    const float power = power_[bin];
    // In a short window a low chord leaves no gaps in which to see the floor, so a strong peak needs no proof.
    if (power > kFaintestPeak * strongest && power > power_[bin - 1] && power >= power_[bin + 1] &&
        power > std::min(kAboveFloor * floorAround(bin), kSurePeak * strongest)) {
      peaks_.push_back({bin, power});
    }
  }

  dropSideLobes();
  if (peaks_.size() > kMaxPartials) {
    std::nth_element(peaks_.begin(), peaks_.begin() + kMaxPartials, peaks_.end(),
                     [](Peak a, Peak b) { return a.power > b.power; });
    peaks_.resize(kMaxPartials);
    std::sort(peaks_.begin(), peaks_.end(), [](Peak a, Peak b) { return a.bin < b.bin; });
  }
  partials_ = {};
  for (const Peak peak : peaks_) {
    describe(peak.bin);
  }
}

void PartialFinder::dropSideLobes() {
  const float own_bins = static_cast<float>(window_frames_) / static_cast<float>(fft_.size());
  for (size_t at = 0; at < peaks_.size(); ++at) {
    for (size_t other = at - std::min(at, kSideLobes); other < std::min(at + kSideLobes + 1, peaks_.size()); ++other) {
      const float apart =
          own_bins * std::abs(static_cast<float>(peaks_[at].bin) - static_cast<float>(peaks_[other].bin));
      if (other != at && peaks_[at].power < power_[peaks_[other].bin] * leakage(apart)) {
        peaks_[at].power = 0;
      }
    }
  }
  std::erase_if(peaks_, [](Peak peak) { return peak.power == 0; });
}

void PartialFinder::describe(size_t bin) {
  // A Hann window's peak is nearly a parabola in decibels.
  const float below = std::log(power_[bin - 1]);
  const float top = std::log(power_[bin]);
  const float above = std::log(power_[bin + 1]);
  const float offset = std::clamp(0.5F * (below - above) / (below - 2 * top + above - 1e-6F), -0.5F, 0.5F);
  const float height = std::exp(0.5F * (top - 0.25F * (below - above) * offset));

  // The signal runs backwards in time. The phase is read in the middle of the window, and moved to a hop's start.
  const auto size = static_cast<double>(fft_.size());
  const double cycles_per_sample = (static_cast<double>(bin) + offset) / size;
  const double middle = 0.5 * static_cast<double>(window_frames_);
  const double onward = middle + 1 - static_cast<double>((hopsAgo() - hops_since_) * hop_.frames());
  const double turns = cycles_per_sample * onward - static_cast<double>(bin) / size * middle;

  const size_t k = partials_.count++;
  partials_.hz[k] = static_cast<float>(cycles_per_sample * hop_.rate().hz());
  partials_.amplitude[k] = 4 * height / static_cast<float>(window_frames_);
  partials_.phase[k] = kTurn * static_cast<float>(turns - std::floor(turns)) - std::arg(fft_.spectrum()[bin]);
}

}  // namespace backline::dsp::sustain
