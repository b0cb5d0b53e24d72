#include "dsp/analysis/papers/peak_pattern.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/analysis/papers/pedal_input.hpp"

namespace backline::dsp {
namespace {

/// Peaks are at least one period of this apart.
constexpr Hertz kHighestPeakRate{1500};

// The report gives no figures for these. To see a gap come again takes more than two periods of the lowest note, which
// is more than its one buffer holds.
constexpr double kPeriodsOfPeaks = 3;
constexpr double kAlikeGaps = 0.02;  // of the period; and one sample more, for rounding
constexpr double kLeastAlikeShare = 0.75;
constexpr size_t kMostPeaksInAPeriod = 8;
constexpr float kFaintestPeak = 1e-4F;

}  // namespace

PeakPatternPitch::PeakPatternPitch(SampleRate rate, PitchRange range)
    : input_(pedalInput(rate)),
      range_(range),
      buffer_size_(input_.rate().frames(kPedalBuffer)),
      least_gap_(static_cast<size_t>(input_.rate().hz() / kHighestPeakRate.value)),
      samples_(std::max(buffer_size_, input_.rate().frames(Seconds{kPeriodsOfPeaks / range.lowest.value}))) {
  peaks_.reserve(samples_.samples().size() / least_gap_ + 1);
}

bool PeakPatternPitch::hear(float sample) {
  if (!input_.push(sample)) {
    return false;
  }
  samples_.push(input_.output());
  if (++filled_ < buffer_size_) {
    return false;
  }
  filled_ = 0;
  findPeaks();
  pitch_ = patternPitch();
  return true;
}

void PeakPatternPitch::findPeaks() {
  const std::span<const float> samples = samples_.samples();
  const float tall = std::max(kFaintestPeak, *std::max_element(samples.begin(), samples.end()) / 2);
  peaks_.clear();
  for (size_t age = 1; age + 1 < samples.size(); ++age) {
    if (samples[age] >= tall && samples[age] > samples[age - 1] && samples[age] >= samples[age + 1]) {
      peaks_.push_back(static_cast<double>(age));
      age += least_gap_ - 1;
    }
  }
}

Pitch PeakPatternPitch::patternPitch() const {
  for (size_t stride = 1; stride <= kMostPeaksInAPeriod && stride + 1 < peaks_.size(); ++stride) {
    const size_t pairs = peaks_.size() - stride - 1;
    double alike = 0;
    double periods = 0;
    for (size_t index = 0; index < pairs; ++index) {
      // Two gaps a stride apart are alike exactly when these two spans of a stride are.
      const double period = peaks_[index + stride] - peaks_[index];
      const double next = peaks_[index + stride + 1] - peaks_[index + 1];
      if (std::abs(period - next) <= 1 + kAlikeGaps * period) {
        alike += 1;
        periods += (period + next) / 2;
      }
    }
    const double share = alike / static_cast<double>(pairs);
    if (share >= kLeastAlikeShare) {
      const Hertz frequency{input_.rate().hz() * alike / periods};
      return range_.holds(frequency) ? Pitch{frequency.value, share, true} : Pitch{};
    }
  }
  return {};
}

void PeakPatternPitch::reset() {
  input_.reset();
  samples_.reset();
  filled_ = 0;
  pitch_ = {};
}

}  // namespace backline::dsp
