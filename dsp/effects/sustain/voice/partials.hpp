// A sound as a sum of sinusoids, and what can be told from that list alone.
#pragma once

#include <array>
#include <cstddef>

#include "dsp/core/units.hpp"

namespace backline::dsp::sustain {

/// Enough for six strings up to where a pickup gives out. The cost of a voice is in proportion.
constexpr size_t kMaxPartials = 128;

/// One value for each partial, side by side so that loops over them vectorise.
using PerPartial = std::array<float, kMaxPartials>;

/// In order of frequency.
struct Partials {
  size_t count = 0;
  PerPartial hz{};
  PerPartial amplitude{};
  PerPartial phase{};  ///< Of a cosine, in radians, at the next sample of the input.
};

/// Partials lie between these: under a five-string's low B, and above all that a string keeps up after its attack.
constexpr Hertz kLowestPartial{26};
Hertz highestPartial(SampleRate rate);

/// The multiples of `fundamental`, with amplitudes yet to be found.
Partials harmonicSeries(Hertz fundamental, SampleRate rate);

struct Root {
  float hz = 0;
  bool single_note = false;  ///< If not, `hz` is the lowest strong partial of a chord.
};

Root rootOf(const Partials& partials);

/// The share of the power of `sound` that is in partials which `known` lacks, or has far more faintly for its size.
float newShare(const Partials& sound, const Partials& known);

bool isHarmonic(float hz, float fundamental_hz);

/// True for a sound that is mostly the low harmonics of 50 Hz or of 60 Hz.
bool isMainsHum(const Partials& partials);

}  // namespace backline::dsp::sustain
