#include "tests/support/loudness.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

#include "dsp/blocks/filter_spec.hpp"

namespace backline::test {
namespace {

/// Mean squares over 400 ms, one every 100 ms, behind the standard's shelf and high-pass.
std::vector<double> weightedPowers(std::span<const float> signal) {
  const dsp::BiquadTuning shelf(dsp::FilterSpec{dsp::FilterSpec::kHighShelf, 1500, dsp::kFlatQ, 4}.at(kTestRate));
  const dsp::BiquadTuning high_pass(dsp::FilterSpec{dsp::FilterSpec::kHighPass, 38.1, 0.5F}.at(kTestRate));
  dsp::Biquad<float> first;
  dsp::Biquad<float> second;
  const size_t step = kTestRate.frames({0.1});
  std::vector<double> energies(signal.size() / step);
  for (size_t frame = 0; frame < energies.size() * step; ++frame) {
    const double weighted = second.next(first.next(signal[frame], shelf), high_pass);
    energies[frame / step] += weighted * weighted;
  }
  std::vector<double> powers;
  for (auto start = energies.begin(); energies.end() - start >= 4; ++start) {
    powers.push_back(std::accumulate(start, start + 4, 0.0) / static_cast<double>(4 * step));
  }
  return powers;
}

double gatedLufs(std::vector<double> powers) {
  const auto mean_above = [&](double floor) {
    std::erase_if(powers, [&](double power) { return power <= floor; });
    return std::accumulate(powers.begin(), powers.end(), 1e-20) / std::max(static_cast<double>(powers.size()), 1.0);
  };
  return 10 * std::log10(mean_above(mean_above(1e-7) / 10)) - 0.691;
}

}  // namespace

double loudnessLufs(std::span<const float> signal) { return gatedLufs(weightedPowers(signal)); }

double stereoLoudnessLufs(std::span<const dsp::Frame> frames) {
  std::vector<double> powers = weightedPowers(leftOf(frames));
  const std::vector<double> right = weightedPowers(rightOf(frames));
  std::transform(powers.begin(), powers.end(), right.begin(), powers.begin(),
                 [](double a, double b) { return (a + b) / 2; });
  return gatedLufs(powers);
}

Signal atLoudness(Signal signal, double lufs) {
  const float gain = dsp::Decibels{lufs - loudnessLufs(signal)}.gain();
  std::transform(signal.begin(), signal.end(), signal.begin(), [gain](float sample) { return sample * gain; });
  return signal;
}

Signal guitarRiff() {
  Signal riff;
  for (const double hz : {110.0, 196.0, 146.8, 329.6, 246.9}) {
    Signal note = silence(0.4);
    for (int partial = 1; partial * hz < 4000; ++partial) {
      // Plucked a sixth of the way along, and picked up a ninth of the way.
      std::complex<double> mode = std::sin(0.53 * partial) * std::sin(0.35 * partial) / partial;
      const std::complex turn = std::polar(std::exp(-(2 + partial * hz / 300) / kTestRate.hz()),
                                           2 * std::numbers::pi * kTestRate.cyclesPerSample({partial * hz}));
      for (float& sample : note) {
        sample += static_cast<float>(mode.imag());
        mode *= turn;
      }
    }
    riff = joined(std::move(riff), note);
  }
  return atLoudness(std::move(riff), kNormalLufs);
}

}  // namespace backline::test
