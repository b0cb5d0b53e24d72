// Distances between pitches, and their places on the keyboard.
#pragma once

#include <cmath>

#include "dsp/core/units.hpp"

namespace backline::dsp {

constexpr Hertz kConcertPitch{440};

/// Positive where `frequency` is the higher.
inline double centsAbove(Hertz frequency, Hertz reference) {
  return 1200 * std::log2(frequency.value / reference.value);
}

/// The MIDI note number, fraction included: 69 is A4.
inline double midiNumber(Hertz frequency, Hertz a4 = kConcertPitch) { return 69 + centsAbove(frequency, a4) / 100; }

}  // namespace backline::dsp
