#include "tests/dsp/analysis/playing.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/analysis/semitones.hpp"

namespace backline::test {

Signal sung(const std::function<double(double)>& hz, double seconds, const Voice& voice) {
  Signal signal = silence(seconds, voice.rate);
  double phase = 0;
  for (size_t index = 0; index < signal.size(); ++index) {
    const double time = static_cast<double>(index) / voice.rate.hz();
    const double step = hz(time) / voice.rate.hz();
    // Each partial is the one below it, turned once more by the phase and faded once more.
    const double fade = std::exp(-voice.decay_per_s * time / 2);
    const double turn_cos = fade * std::cos(phase);
    const double turn_sin = fade * std::sin(phase);
    double real = voice.level * fade;
    double imaginary = 0;
    double sum = 0;
    double partial_step = 0;
    for (const double partial : voice.partials) {
      const double last_real = real;
      real = last_real * turn_cos - imaginary * turn_sin;
      imaginary = last_real * turn_sin + imaginary * turn_cos;
      partial_step += step;
      sum += partial_step < 0.45 ? partial * imaginary : 0;
    }
    signal[index] = static_cast<float>(sum);
    phase += 2 * std::numbers::pi * step;
  }
  return signal;
}

Signal held(double hz, double seconds, const Voice& voice) {
  return sung([hz](double /*time*/) { return hz; }, seconds, voice);
}

Signal plucked(double hz, double seconds, double level, dsp::SampleRate rate) {
  Signal signal = held(hz, seconds, {.level = level, .decay_per_s = 2, .rate = rate});
  const size_t damping = rate.frames(dsp::milliseconds(10));
  for (size_t left = 0; left < damping; ++left) {
    signal[signal.size() - 1 - left] *= static_cast<float>(left) / static_cast<float>(damping);
  }
  return signal;
}

Signal hum(double mains_hz, double seconds, double rms, dsp::SampleRate rate) {
  return held(mains_hz, seconds, {.partials = {1.2, 0.4, 0.6, 0, 0.2}, .level = rms, .rate = rate});
}

double centsOff(double hz, double reference_hz) {
  return std::abs(dsp::centsAbove({std::max(hz, 1e-9)}, {reference_hz}));
}

std::vector<TimedPitch> pitchesOf(dsp::PitchDetector& detector, std::span<const float> signal, dsp::SampleRate rate) {
  std::vector<TimedPitch> pitches;
  for (size_t index = 0; index < signal.size(); ++index) {
    if (detector.hear(signal[index])) {
      pitches.push_back({static_cast<double>(index + 1) / rate.hz(), detector.pitch()});
    }
  }
  return pitches;
}

std::vector<double> onsetsOf(dsp::OnsetDetector& detector, std::span<const float> signal, dsp::SampleRate rate) {
  std::vector<double> onsets;
  for (size_t index = 0; index < signal.size(); ++index) {
    if (detector.hear(signal[index])) {
      onsets.push_back(static_cast<double>(index + 1) / rate.hz());
    }
  }
  return onsets;
}

}  // namespace backline::test
