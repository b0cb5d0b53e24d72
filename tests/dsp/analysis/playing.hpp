// Made-up playing for the analysis tests, and what the detectors make of it.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "dsp/analysis/detectors.hpp"
#include "tests/support/signals.hpp"

namespace backline::test {

struct Voice {
  std::vector<double> partials{1, 0.6, 0.4, 0.25, 0.15, 0.1};
  double level = 0.15;
  double decay_per_s = 0;  ///< Of the fundamental; upper partials die faster, as on a string.
  dsp::SampleRate rate = kTestRate;
};

/// Starts at once, and follows `hz`, which is a function of the time in seconds.
Signal sung(const std::function<double(double)>& hz, double seconds, const Voice& voice = {});

Signal held(double hz, double seconds, const Voice& voice = {});

/// A decaying note that is damped over its last 10 ms.
Signal plucked(double hz, double seconds, double level = 0.15, dsp::SampleRate rate = kTestRate);

/// Mains hum with its first few harmonics.
Signal hum(double mains_hz, double seconds, double rms, dsp::SampleRate rate = kTestRate);

double centsOff(double hz, double reference_hz);

struct TimedPitch {
  double time_s = 0;
  dsp::Pitch pitch;

  bool operator==(const TimedPitch&) const = default;
};

std::vector<TimedPitch> pitchesOf(dsp::PitchDetector& detector, std::span<const float> signal,
                                  dsp::SampleRate rate = kTestRate);

/// In seconds.
std::vector<double> onsetsOf(dsp::OnsetDetector& detector, std::span<const float> signal,
                             dsp::SampleRate rate = kTestRate);

}  // namespace backline::test
