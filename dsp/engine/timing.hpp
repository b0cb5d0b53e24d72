// How long the engine's transitions take.
#pragma once

#include "dsp/core/units.hpp"

namespace backline::dsp {

/// Between presets, and in and out of bypass. Shorter thumps on a low string; longer smears the beat.
constexpr Seconds kCrossfade = milliseconds(25);

/// For a knob to reach its new value.
constexpr Seconds kKnobRamp = milliseconds(20);

/// An effect that starts in mid-note has its input faded in, or the step would come out of its delay line later.
constexpr Seconds kWakeFade = milliseconds(5);

/// A tail has ended once it has been below kSilence for this long, on top of the effect's own longest pause.
constexpr Seconds kQuietTime = milliseconds(50);
constexpr float kSilence = 1e-5F;  // -100 dBFS

/// A tail is left alone for kLongestTail and then faded out, so that none costs CPU for ever.
constexpr Seconds kLongestTail{16};
constexpr Seconds kTailFade{4};

}  // namespace backline::dsp
