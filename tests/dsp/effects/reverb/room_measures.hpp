// The figures by which a reverb's impulse response is judged.
#pragma once

#include "tests/support/signals.hpp"

namespace backline::test {

/// RT60 of both sides in the octave around `hz`, from the -5 to -25 dB span of Schroeder's backward integral.
double decaySeconds(const StereoSignal& response, double hz, dsp::SampleRate rate = kTestRate);

/// The share of samples beyond one standard deviation, against that of Gaussian noise: 1 is fully dense.
double echoDensity(const Signal& response);

/// How far the spectrum from 200 Hz to 4 kHz scatters about its local mean, averaged over time at a resolution of 3 Hz.
/// Resonances that stand still raise it; those of noise average out.
double spectralSpreadDb(const Signal& tail);

}  // namespace backline::test
