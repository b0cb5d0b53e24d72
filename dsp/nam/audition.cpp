#include "dsp/nam/audition.hpp"

#include <array>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <vector>

#include "dsp/core/denormals.hpp"
#include "dsp/nam/engine/network.hpp"

namespace backline::dsp::nam {
namespace {

constexpr std::array kOpenChordHz{82.41, 123.47, 164.81, 207.65, 246.94, 329.63};
constexpr Seconds kChordTime{0.5};
constexpr Seconds kStrumStep = milliseconds(8);
constexpr int kChordPartials = 12;
constexpr double kPickPosition = 0.13;  // along the string
constexpr Seconds kFundamentalDecay{0.8};

double meanProduct(const std::vector<float>& a, const std::vector<float>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / static_cast<double>(a.size());
}

Decibels levelOf(const std::vector<float>& sound) { return Decibels::ofGain(std::sqrt(meanProduct(sound, sound))); }

void removeOffset(std::vector<float>& sound) {
  const double offset = std::accumulate(sound.begin(), sound.end(), 0.0) / static_cast<double>(sound.size());
  for (float& sample : sound) {
    sample -= static_cast<float>(offset);
  }
}

std::vector<float> strummedChord(SampleRate rate) {
  std::vector<float> chord(rate.frames(kChordTime));
  size_t start = 0;
  for (const double hz : kOpenChordHz) {
    for (int partial = 1; partial <= kChordPartials; ++partial) {
      const std::complex<double> step = std::polar(std::exp(-std::sqrt(partial) / rate.samples(kFundamentalDecay)),
                                                   2 * std::numbers::pi * rate.cyclesPerSample({hz * partial}));
      std::complex<double> phasor = std::sin(std::numbers::pi * kPickPosition * partial) / partial;
      for (size_t frame = start; frame < chord.size(); ++frame, phasor *= step) {
        chord[frame] += static_cast<float>(phasor.imag());
      }
    }
    start += rate.frames(kStrumStep);
  }
  const float gain = Decibels{kGuitarLevel.value - levelOf(chord).value}.gain();
  for (float& sample : chord) {
    sample *= gain;
  }
  return chord;
}

}  // namespace

Audition audition(const Model& model) {
  const FlushDenormals flush;
  const std::vector<float> chord = strummedChord(model.rate());
  std::vector<float> sound = chord;
  makeNetwork(model.architecture, model.rate().frames(kWarmUp))->process(sound);
  removeOffset(sound);
  return {.loudness = levelOf(sound), .inverts = meanProduct(sound, chord) < 0};
}

}  // namespace backline::dsp::nam
