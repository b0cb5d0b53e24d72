#include "dsp/analysis/onset/band_levels.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace backline::dsp {
namespace {

constexpr Hertz kLowestBand{120};
constexpr Hertz kHighestBand{4000};
constexpr double kBandQ = 2;

/// Outlasts the beating of most chords, and a period of mains hum.
constexpr Seconds kShortestPeakHold = milliseconds(25);

/// A band that is 40 dB below the whole, or at -90 dBFS, cannot be heard to rise.
constexpr float kMaskedShare = 1e-4F;
constexpr float kSilentPower = 1e-9F;

}  // namespace

BandLevels::BandLevels(SampleRate rate, PitchRange range)
    : powers_(kRiseHops + 1 +
              rate.frames(Seconds{std::max(kShortestPeakHold.value, 1 / range.lowest.value)}) / kHopSamples) {
  const double highest = std::min(rate.cyclesPerSample(kHighestBand), 0.4);
  const double lowest = rate.cyclesPerSample(kLowestBand);
  for (size_t band = 0; band < gain_.size(); ++band) {
    const double place = static_cast<double>(band) / static_cast<double>(gain_.size() - 1);
    const double angle = 2 * std::numbers::pi * lowest * std::pow(highest / lowest, place);
    const double alpha = std::sin(angle) / (2 * kBandQ);  // the band-pass of Bristow-Johnson's cookbook
    gain_[band] = static_cast<float>(alpha / (1 + alpha));
    feedback1_[band] = static_cast<float>(2 * std::cos(angle) / (1 + alpha));
    feedback2_[band] = static_cast<float>((alpha - 1) / (1 + alpha));
  }
}

Rise BandLevels::advance(const Hop& hop) {
  std::shift_right(powers_.begin(), powers_.end(), 1);
  powers_.front() = filter(hop);
  const Bands now = peaks(0, kRiseHops);
  const Bands before = peaks(kRiseHops, powers_.size());

  Rise rise{.power = std::accumulate(now.begin(), now.end(), 0.0F),
            .power_before = std::accumulate(before.begin(), before.end(), 0.0F)};
  const float masked = kMaskedShare * std::max(rise.power, rise.power_before) + kSilentPower;
  double product = 1;
  for (size_t band = 0; band < now.size(); ++band) {
    product *= std::max(1.0F, (now[band] + masked) / (before[band] + masked));
  }
  rise.mean_db = static_cast<float>(10 * std::log10(product) / static_cast<double>(now.size()));
  return rise;
}

BandLevels::Bands BandLevels::filter(const Hop& hop) {
  Bands power{};
  Bands output1 = output1_;
  Bands output2 = output2_;
  for (const float sample : hop) {
    const float change = sample - input2_;
    input2_ = input1_;
    input1_ = sample;
#pragma GCC unroll 1  // g++ would unroll the bands in place of vectorising them
    for (size_t band = 0; band < power.size(); ++band) {
      const float output = gain_[band] * change + feedback2_[band] * output2[band] + feedback1_[band] * output1[band];
      output2[band] = output1[band];
      output1[band] = output;
      power[band] += output * output * (1.0F / kHopSamples);
    }
  }
  output1_ = output1;
  output2_ = output2;
  return power;
}

BandLevels::Bands BandLevels::peaks(size_t from_age, size_t to_age) const {
  Bands peak{};
  for (size_t age = from_age; age < to_age; ++age) {
#pragma GCC unroll 1
    for (size_t band = 0; band < peak.size(); ++band) {
      const float power = powers_[age][band];
      peak[band] = peak[band] > power ? peak[band] : power;
    }
  }
  return peak;
}

void BandLevels::reset() {
  output1_ = {};
  output2_ = {};
  input1_ = 0;
  input2_ = 0;
  std::fill(powers_.begin(), powers_.end(), Bands{});
}

}  // namespace backline::dsp
