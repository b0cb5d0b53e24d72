#include "tests/support/signals.hpp"

#include <complex>
#include <numbers>
#include <numeric>
#include <random>

namespace backline::test {
namespace {

constexpr double kTwoPi = 2 * std::numbers::pi;

double hann(size_t index, size_t size) {
  return 0.5 - 0.5 * std::cos(kTwoPi * static_cast<double>(index) / static_cast<double>(size));
}

Signal channelOf(std::span<const dsp::Frame> frames, float dsp::Frame::*channel) {
  Signal signal;
  for (const dsp::Frame& frame : frames) {
    signal.push_back(frame.*channel);
  }
  return signal;
}

}  // namespace

Signal silence(double seconds, dsp::SampleRate rate) { return Signal(rate.frames({seconds})); }

Signal sine(double hz, double seconds, float amplitude, dsp::SampleRate rate) {
  Signal signal = silence(seconds, rate);
  for (size_t index = 0; index < signal.size(); ++index) {
    const double time = static_cast<double>(index) / rate.hz();
    signal[index] =
        static_cast<float>(amplitude * std::sin(kTwoPi * hz * time) * std::pow(std::min(time / 0.05, 1.0), 2));
  }
  return signal;
}

Signal noise(double seconds, float rms, uint32_t seed, dsp::SampleRate rate) {
  std::mt19937 random(seed);
  std::normal_distribution<float> normal(0, rms);
  Signal signal = silence(seconds, rate);
  std::generate(signal.begin(), signal.end(), [&] { return normal(random); });
  return signal;
}

Signal burst(double seconds, dsp::SampleRate rate) {
  Signal signal = sine(440, 0.2, 0.25F, rate);
  for (size_t index = 0; index < signal.size(); ++index) {
    signal[index] *= static_cast<float>(hann(index, signal.size()));
  }
  signal.resize(rate.frames({seconds}));
  return signal;
}

Signal joined(Signal first, std::span<const float> second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Signal mixed(Signal first, std::span<const float> second, float second_gain) {
  first.resize(std::max(first.size(), second.size()));
  for (size_t index = 0; index < second.size(); ++index) {
    first[index] += second_gain * second[index];
  }
  return first;
}

Signal cut(std::span<const float> signal, double from_s, double to_s, dsp::SampleRate rate) {
  const size_t end = std::min(rate.frames({to_s}), signal.size());
  const auto part = signal.first(end).subspan(std::min(rate.frames({from_s}), end));
  return {part.begin(), part.end()};
}

Signal leftOf(std::span<const dsp::Frame> frames) { return channelOf(frames, &dsp::Frame::left); }

Signal rightOf(std::span<const dsp::Frame> frames) { return channelOf(frames, &dsp::Frame::right); }

double levelDb(std::span<const float> signal) {
  const double energy =
      std::accumulate(signal.begin(), signal.end(), 0.0, [](double sum, double x) { return sum + x * x; });
  return 10 * std::log10(energy / static_cast<double>(signal.size()) + 1e-30);
}

double peakDb(std::span<const float> signal) {
  float peak = 0;
  for (const float sample : signal) {
    peak = std::isnan(sample) ? sample : std::max(peak, std::abs(sample));
  }
  return 20 * std::log10(peak + 1e-15);
}

double residualDb(std::span<const float> signal, std::span<const float> reference) {
  return levelDb(mixed({signal.begin(), signal.end()}, reference, -1)) - levelDb(reference);
}

double clickDb(std::span<const float> signal, dsp::SampleRate rate) {
  const size_t half = rate.frames(dsp::milliseconds(1.3));
  const double cutoff = rate.cyclesPerSample(dsp::Hertz{4000});
  std::vector<double> lowpass(2 * half + 1);
  for (size_t tap = 0; tap < lowpass.size(); ++tap) {
    const double offset = static_cast<double>(tap) - static_cast<double>(half);
    const double sinc = tap == half ? kTwoPi * cutoff : std::sin(kTwoPi * cutoff * offset) / offset;
    lowpass[tap] = sinc * std::pow(hann(tap, 2 * half), 3);
  }
  const double dc_gain = std::accumulate(lowpass.begin(), lowpass.end(), 0.0);
  Signal high;
  for (size_t start = 0; start + lowpass.size() <= signal.size(); ++start) {
    const double low = std::inner_product(lowpass.data(), lowpass.data() + lowpass.size(), &signal[start], 0.0);
    high.push_back(static_cast<float>(signal[start + half] - low / dc_gain));
  }
  return peakDb(high);
}

double amplitudeAt(std::span<const float> signal, double hz, dsp::SampleRate rate) {
  std::complex<double> sum;
  for (size_t index = 0; index < signal.size(); ++index) {
    const double phase = kTwoPi * hz * static_cast<double>(index) / rate.hz();
    sum += std::polar(1.0, phase) * (signal[index] * hann(index, signal.size()));
  }
  return 4 * std::abs(sum) / static_cast<double>(signal.size());
}

}  // namespace backline::test
