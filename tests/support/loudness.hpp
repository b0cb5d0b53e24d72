// Loudness as a listener hears it, and a guitar to measure it on.
#pragma once

#include "tests/support/signals.hpp"

namespace backline::test {

/// Where a well-set input puts a guitar: its hardest picks then peak near -6 dBFS.
constexpr double kNormalLufs = -24;

/// Of one channel at kTestRate, at least 0.4 s long: K-weighted and gated as ITU-R BS.1770 has it.
double loudnessLufs(std::span<const float> signal);

/// The mean of the sides, so that a mono sound reads the same as one channel of it.
double stereoLoudnessLufs(std::span<const dsp::Frame> frames);

Signal atLoudness(Signal signal, double lufs);

/// Two seconds of plucked strings across the neck, at kNormalLufs.
Signal guitarRiff();

}  // namespace backline::test
