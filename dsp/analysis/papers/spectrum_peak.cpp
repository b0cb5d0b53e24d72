#include "dsp/analysis/papers/spectrum_peak.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>

#include "base/error.hpp"
#include "dsp/analysis/papers/parabola.hpp"
#include "dsp/analysis/semitones.hpp"

namespace backline::dsp {
namespace {

// As long as 4096 samples at 48 kHz, without the empty top of their spectrum.
constexpr SampleRate kSpectrumRate{12000};
constexpr size_t kSpectrumBuffer = 1024;

/// The three transforms of an estimate are this many samples apart, so that a 64-frame block has at most one.
constexpr size_t kBetweenTransforms = 16;

// There is a pitch if the bins around the peak hold this share of the spectrum. In hiss they hold up to 6%.
constexpr size_t kPeakHalfWidth = 3;
constexpr double kLeastPeakShare = 0.065;
constexpr double kFaintestSpectrum = 1;  // about -95 dBFS, after three unscaled transforms

void requireSetting(std::string_view name, double value, double low, double high) {
  if (!(value >= low && value <= high)) {
    throw Error(Fault::kOutOfRange, "the spectrum method's {} cannot be {}; choose from {} to {}", name, value, low,
                high);
  }
}

SpectrumPeakSettings checked(const SpectrumPeakSettings& settings) {
  constexpr PitchRange kWidest = rangeOf(Instrument::kAny);
  requireSetting("lowest_hz", settings.range.lowest.value, kWidest.lowest.value, kWidest.highest.value);
  requireSetting("highest_hz", settings.range.highest.value, settings.range.lowest.value, kWidest.highest.value);
  requireSetting("rate_hz", settings.estimates.value, 1, 200);
  requireSetting("tolerance_cents", settings.tolerance_cents, 0, 100);
  return settings;
}

}  // namespace

SpectrumPeakPitch::SpectrumPeakPitch(SampleRate rate, const SpectrumPeakSettings& settings)
    : settings_(checked(settings)),
      input_(rate, kSpectrumRate),
      samples_(kSpectrumBuffer),
      fft_(2 * kSpectrumBuffer),
      window_(shapedWindow(settings.window, fft_.size() + 1)),
      hop_(input_.rate().frames(Seconds{1 / settings.estimates.value})) {}

bool SpectrumPeakPitch::hear(float sample) {
  if (!input_.push(sample)) {
    return false;
  }
  samples_.push(input_.output());
  const size_t left = hop_ - ++phase_;
  if (left == 2 * kBetweenTransforms) {
    transformBuffer();
  } else if (left == kBetweenTransforms) {
    autocorrelate();
  } else if (left == 0) {
    const Pitch found = strongestPeak();
    const bool still = found.voiced && pitch_.voiced &&
                       std::abs(centsAbove({found.frequency_hz}, {pitch_.frequency_hz})) < settings_.tolerance_cents;
    pitch_ = {still ? pitch_.frequency_hz : found.frequency_hz, found.confidence, found.voiced};
    phase_ = 0;
  }
  return left == 0;
}

void SpectrumPeakPitch::transformBuffer() {
  const std::span<float> signal = fft_.signal();
  const std::span<const float> samples = samples_.samples();
  std::fill(std::copy(samples.begin(), samples.end(), signal.begin()), signal.end(), 0.0F);
  fft_.forward();
}

void SpectrumPeakPitch::autocorrelate() {
  for (auto& bin : fft_.spectrum()) {
    bin = std::norm(bin);
  }
  fft_.inverse();
  // Lag 0 comes first and the negative lags last, so the window is turned by half its length.
  const std::span<float> lags = fft_.signal();
  for (size_t lag = 0; lag < lags.size(); ++lag) {
    lags[lag] *= window_[(lag + kSpectrumBuffer) % (2 * kSpectrumBuffer)];
  }
}

Pitch SpectrumPeakPitch::strongestPeak() {
  fft_.forward();
  const auto bins = fft_.spectrum();
  const auto power = [bins](size_t bin) { return std::abs(static_cast<double>(bins[bin].real())); };
  const double bin_hz = input_.rate().hz() / static_cast<double>(fft_.size());
  const auto lowest = static_cast<size_t>(std::lround(settings_.range.lowest.value / bin_hz));
  const auto highest = static_cast<size_t>(std::lround(settings_.range.highest.value / bin_hz));

  size_t peak = lowest;
  double total = kFaintestSpectrum;
  for (size_t bin = 0; bin < bins.size(); ++bin) {
    total += power(bin);
    if (bin > lowest && bin <= highest && power(bin) > power(peak)) {
      peak = bin;
    }
  }
  double share = 0;
  for (size_t bin = peak - kPeakHalfWidth; bin <= peak + kPeakHalfWidth; ++bin) {
    share += power(bin) / total;
  }
  if (share < kLeastPeakShare || power(peak) < std::max(power(peak - 1), power(peak + 1))) {
    return {};
  }
  const auto level = [&](size_t bin) { return std::log(power(bin) + kFaintestSpectrum); };
  return {(static_cast<double>(peak) + vertexOffset(level(peak - 1), level(peak), level(peak + 1))) * bin_hz, share,
          true};
}

void SpectrumPeakPitch::reset() {
  input_.reset();
  samples_.reset();
  phase_ = 0;
  pitch_ = {};
}

}  // namespace backline::dsp
