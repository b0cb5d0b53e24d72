// Low-cut and high-cut knobs of 12 dB an octave, which are off at the far ends of their travel.
#pragma once

#include "dsp/blocks/biquad.hpp"

namespace backline::dsp {

constexpr Hertz kLowCutOff{20};
constexpr Hertz kHighCutOff{20000};

/// A wire that keeps `shape`'s poles, so that a filter can slide between the two without a sweep.
constexpr BiquadShape switchedOff(const BiquadShape& shape) {
  return {shape.corner, shape.damping, 1, shape.damping, 1};
}

constexpr BiquadShape lowCut(Hertz corner, SampleRate rate) {
  const BiquadShape shape = BiquadShape::highPass(Corner::at(corner, rate));
  return corner.value > kLowCutOff.value ? shape : switchedOff(shape);
}

constexpr BiquadShape highCut(Hertz corner, SampleRate rate) {
  const BiquadShape shape = BiquadShape::lowPass(Corner::at(corner, rate));
  return corner.value < kHighCutOff.value ? shape : switchedOff(shape);
}

}  // namespace backline::dsp
