#include "dsp/nam/loudness.hpp"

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

/// Set so that clean models, whose loudness follows it, measure what their files state.
constexpr double kStringAmplitude = 0.2;

std::vector<float> strummedChord(SampleRate rate) {
  std::vector<float> chord(rate.frames(kChordTime));
  size_t start = 0;
  for (const double hz : kOpenChordHz) {
    for (int partial = 1; partial <= kChordPartials; ++partial) {
      const std::complex<double> step = std::polar(std::exp(-std::sqrt(partial) / rate.samples(kFundamentalDecay)),
                                                   2 * std::numbers::pi * rate.cyclesPerSample({hz * partial}));
      std::complex<double> phasor = kStringAmplitude * std::sin(std::numbers::pi * kPickPosition * partial) / partial;
      for (size_t frame = start; frame < chord.size(); ++frame, phasor *= step) {
        chord[frame] += static_cast<float>(phasor.imag());
      }
    }
    start += rate.frames(kStrumStep);
  }
  return chord;
}

}  // namespace

Decibels measureLoudness(const Model& model) {
  const FlushDenormals flush;
  std::vector<float> sound = strummedChord(model.rate());
  makeNetwork(model.architecture, model.rate().frames(kWarmUp))->process(sound);
  const auto frames = static_cast<double>(sound.size());
  const double offset = std::accumulate(sound.begin(), sound.end(), 0.0) / frames;
  const double energy = std::accumulate(sound.begin(), sound.end(), 0.0, [&](double sum, float sample) {
    return sum + (sample - offset) * (sample - offset);
  });
  return Decibels::ofGain(std::sqrt(energy / frames));
}

}  // namespace backline::dsp::nam
