// A level knob that can boost.
#pragma once

#include <cmath>

#include "dsp/blocks/glide.hpp"

namespace backline::dsp {

/// The gain moves by at most 1 in the time of the host's ramp. Any faster, and the ramp's corners would tick.
inline void glideLevel(Smoothed& gain, Decibels level, Ramp ramp) {
  const float target = level.gain();
  gain.set(target, atLeast(ramp, std::abs(target - gain.value()) * static_cast<double>(ramp.frames)));
}

}  // namespace backline::dsp
