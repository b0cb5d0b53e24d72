// Test signals, and measurements on them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "dsp/core/frame.hpp"
#include "dsp/core/units.hpp"

namespace backline::test {

using Signal = std::vector<float>;
using StereoSignal = std::vector<dsp::Frame>;

constexpr dsp::SampleRate kTestRate{48000};

Signal silence(double seconds, dsp::SampleRate rate = kTestRate);

/// Fades in over 50 ms, so that its own start is no click.
Signal sine(double hz, double seconds, float amplitude = 0.25F, dsp::SampleRate rate = kTestRate);

Signal noise(double seconds, float rms, uint32_t seed = 1, dsp::SampleRate rate = kTestRate);

/// A 200 ms tone under a Hann window, then silence up to `seconds`.
Signal burst(double seconds, dsp::SampleRate rate = kTestRate);

Signal joined(Signal first, std::span<const float> second);

/// The sum, as long as the longer of the two.
Signal mixed(Signal first, std::span<const float> second, float second_gain = 1);

Signal cut(std::span<const float> signal, double from_s, double to_s, dsp::SampleRate rate = kTestRate);
Signal leftOf(std::span<const dsp::Frame> frames);
Signal rightOf(std::span<const dsp::Frame> frames);

/// RMS, in dBFS.
double levelDb(std::span<const float> signal);
double peakDb(std::span<const float> signal);

/// The level of the difference, relative to the level of `reference`.
double residualDb(std::span<const float> signal, std::span<const float> reference);

/// The peak above about 4 kHz, in dBFS: what a step or a zipper adds to a low sine.
double clickDb(std::span<const float> signal, dsp::SampleRate rate = kTestRate);

/// The amplitude of the component at `hz`, under a Hann window.
double amplitudeAt(std::span<const float> signal, double hz, dsp::SampleRate rate = kTestRate);

}  // namespace backline::test
