#include "dsp/effects/sustain/voice/partials.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace backline::dsp::sustain {
namespace {

constexpr size_t kMostHarmonics = 80;  // beyond this a low string's partials are nowhere near whole multiples

constexpr int kHighestLoudestHarmonic = 8;
constexpr float kFaintestFundamental = 0.02F;  // of the loudest partial's amplitude
constexpr float kFaintestChordRoot = 0.2F;
constexpr float kHarmonicTolerance = 0.012F;  // takes in a stiff string's stretch
constexpr float kSingleNoteShare = 0.93F;     // of the power; more would take an acoustic's body for a second string

constexpr float kMainsTolerance = 0.007F;  // the nearest notes, G1 and B1, are 2% and 3% away
constexpr float kMainsShare = 0.7F;
constexpr float kHighestLoudestHumHz = 310;

constexpr float kFarFainter = 0.2F;

bool nearMultiple(float hz, float fundamental_hz, float tolerance) {
  const float multiple = hz / fundamental_hz;
  return std::abs(multiple - std::round(multiple)) < std::min(tolerance * multiple, 0.25F);
}

/// The share of the power that lies within `tolerance` of a multiple of `fundamental_hz`.
float harmonicShare(const Partials& partials, float fundamental_hz, float tolerance) {
  float harmonic = 0;
  float all = 1e-30F;
  for (size_t k = 0; k < partials.count; ++k) {
    const float power = partials.amplitude[k] * partials.amplitude[k];
    harmonic += nearMultiple(partials.hz[k], fundamental_hz, tolerance) ? power : 0;
    all += power;
  }
  return harmonic / all;
}

size_t loudestOf(const Partials& partials) {
  const auto amplitudes = std::span(partials.amplitude).first(partials.count);
  return static_cast<size_t>(std::max_element(amplitudes.begin(), amplitudes.end()) - amplitudes.begin());
}

bool hasPartialNear(const Partials& partials, float hz, float least_amplitude) {
  for (size_t k = 0; k < partials.count; ++k) {
    if (std::abs(partials.hz[k] - hz) < 2 * kHarmonicTolerance * hz && partials.amplitude[k] >= least_amplitude) {
      return true;
    }
  }
  return false;
}

}  // namespace

Hertz highestPartial(SampleRate rate) { return {std::min(10000.0, 0.45 * rate.hz())}; }

Partials harmonicSeries(Hertz fundamental, SampleRate rate) {
  Partials series;
  series.count = std::min(kMostHarmonics, static_cast<size_t>(highestPartial(rate).value / fundamental.value));
  for (size_t k = 0; k < series.count; ++k) {
    series.hz[k] = static_cast<float>(fundamental.value * static_cast<double>(k + 1));
  }
  return series;
}

Root rootOf(const Partials& partials) {
  const size_t loudest = loudestOf(partials);
  for (int harmonic = 1; harmonic <= kHighestLoudestHarmonic; ++harmonic) {
    const float hz = partials.hz[loudest] / static_cast<float>(harmonic);
    if (hasPartialNear(partials, hz, kFaintestFundamental * partials.amplitude[loudest]) &&
        harmonicShare(partials, hz, kHarmonicTolerance) > kSingleNoteShare) {
      return {hz, true};
    }
  }
  size_t lowest = 0;
  while (partials.amplitude[lowest] < kFaintestChordRoot * partials.amplitude[loudest]) {
    ++lowest;
  }
  return {partials.hz[lowest], false};
}

float newShare(const Partials& sound, const Partials& known) {
  const float scale = known.amplitude[loudestOf(known)] / (sound.amplitude[loudestOf(sound)] + 1e-20F);
  float unknown = 0;
  float all = 1e-30F;
  for (size_t k = 0; k < sound.count; ++k) {
    const float power = sound.amplitude[k] * sound.amplitude[k];
    unknown += hasPartialNear(known, sound.hz[k], kFarFainter * scale * sound.amplitude[k]) ? 0 : power;
    all += power;
  }
  return unknown / all;
}

bool isHarmonic(float hz, float fundamental_hz) { return nearMultiple(hz, fundamental_hz, kHarmonicTolerance); }

bool isMainsHum(const Partials& partials) {
  return partials.hz[loudestOf(partials)] < kHighestLoudestHumHz &&
         std::max(harmonicShare(partials, 50, kMainsTolerance), harmonicShare(partials, 60, kMainsTolerance)) >
             kMainsShare;
}

}  // namespace backline::dsp::sustain
