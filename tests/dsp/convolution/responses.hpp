// Responses to convolve with, and the answers that a convolution must give.
#pragma once

#include <cmath>
#include <complex>
#include <memory>
#include <numbers>

#include "dsp/convolution/impulse_response.hpp"
#include "dsp/fft/real_fft.hpp"
#include "tests/support/signals.hpp"

namespace backline::test {

/// Noise that dies away by 43 dB, so that the last tap still counts.
inline Signal dyingNoise(size_t taps, uint32_t seed = 1) {
  Signal response = noise(static_cast<double>(taps) / kTestRate.hz(), 0.02F, seed);
  for (size_t tap = 0; tap < taps; ++tap) {
    response[tap] *= std::exp(-5 * static_cast<float>(tap) / static_cast<float>(taps));
  }
  return response;
}

inline dsp::AssetPtr responseOf(std::vector<Signal> channels, dsp::SampleRate rate = kTestRate) {
  return std::make_shared<dsp::ImpulseResponse>(rate, std::move(channels));
}

/// By one transform of the whole. It is as long as `input`, which together with `taps` must fit the largest one.
inline Signal convolved(std::span<const float> input, std::span<const float> taps) {
  dsp::RealFft sound(dsp::RealFft::sizeFor(input.size() + taps.size()));
  dsp::RealFft filter(sound.size());
  std::copy(input.begin(), input.end(), sound.signal().begin());
  std::copy(taps.begin(), taps.end(), filter.signal().begin());
  sound.forward();
  filter.forward();
  for (size_t bin = 0; bin < sound.spectrum().size(); ++bin) {
    sound.spectrum()[bin] *= filter.spectrum()[bin] / static_cast<float>(sound.size());
  }
  sound.inverse();
  return {sound.signal().begin(), sound.signal().begin() + std::ssize(input)};
}

/// The gain at `hz` of a filter with these taps.
inline double responseDb(std::span<const float> taps, double hz, dsp::SampleRate rate = kTestRate) {
  const std::complex turn = std::polar(1.0, 2 * std::numbers::pi * rate.cyclesPerSample({hz}));
  std::complex<double> sum;
  for (const float tap : taps) {
    sum = sum * turn + static_cast<double>(tap);
  }
  return dsp::Decibels::ofGain(std::abs(sum)).value;
}

}  // namespace backline::test
