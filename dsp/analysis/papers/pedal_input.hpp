// What both pitch methods of Rau and Das's sustain pedal listen to: about 48 kHz, through a linear-phase low-pass of
// order 187 that passes 1 kHz and stops 1.5 kHz. At other rates the filter and the buffer last just as long.
#pragma once

#include "dsp/analysis/signal/decimator.hpp"
#include "dsp/analysis/signal/fir.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

constexpr SampleRate kPedalRate{48000};
constexpr Seconds kPedalBuffer{1024 / kPedalRate.hz()};

inline Decimator pedalInput(SampleRate rate) {
  constexpr Seconds kOrder{187 / kPedalRate.hz()};
  constexpr Hertz kMidway{1250};
  constexpr double kStopBandDb = 36;  // all that a Kaiser window of this order gives within 500 Hz
  return {rate, kPedalRate, lowPassTaps(rate.frames(kOrder) + 1, rate.cyclesPerSample(kMidway), kStopBandDb)};
}

}  // namespace backline::dsp
