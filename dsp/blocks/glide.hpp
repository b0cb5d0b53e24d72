// Longer ramps, for knobs that the host's ramp would move too fast.
#pragma once

#include <algorithm>

#include "dsp/core/smoothed.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

/// A ramp of at least `frames`. A jump stays a jump.
inline Ramp atLeast(Ramp ramp, double frames) {
  return {ramp.frames == 0 ? 0 : std::max(ramp.frames, static_cast<size_t>(frames))};
}

/// Moving a delay's tap bends the pitch by the tap's speed. This is about half a semitone: slower makes a knob feel
/// late, and faster makes it chirp.
constexpr double kFastestBend = 0.03;

/// Sends `knob` to `target` within kFastestBend, given that one unit of it moves a tap by at most `lag_frames`.
inline void glideTap(Smoothed& knob, float target, Ramp ramp, double lag_frames) {
  knob.set(target, atLeast(ramp, std::abs(target - knob.value()) * lag_frames / kFastestBend));
}

}  // namespace backline::dsp
