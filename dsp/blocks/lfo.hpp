// The slow oscillator behind a modulation effect, and its waves.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "dsp/blocks/track.hpp"

namespace backline::dsp {

/// A point in a cycle. A whole cycle is 2^32, so it wraps by itself and never drifts.
using Phase = uint32_t;

/// `cycles` is at least 0 and below 1. It goes by way of a signed number, which vectors can convert to.
constexpr Phase phaseOf(float cycles) { return static_cast<Phase>(static_cast<int32_t>(cycles * 0x1p31F)) * 2; }

/// -1 at the start of the cycle and 1 half way.
inline float triangleWave(Phase phase) {
  return std::abs(static_cast<float>(static_cast<int32_t>(phase))) * 0x1p-30F - 1;
}

/// In step with triangleWave. The polynomial is within 0.0002 of a sine, and peaks flat at 1.
inline float sineWave(Phase phase) {
  const float x = triangleWave(phase);
  const float square = x * x;
  return x * (1.56968F + square * (-0.63936F + square * 0.06968F));
}

class Lfo {
 public:
  /// A change of speed needs no ramp, because the phase carries on.
  void setSpeed(double cycles_per_frame) { step_ = phaseOf(static_cast<float>(cycles_per_frame)); }

  Phase next() { return phase_ += step_; }

  Track<Phase> nextTrack(size_t frames) {
    Track<Phase> phases;
    std::generate_n(phases.begin(), frames, [this] { return next(); });
    return phases;
  }

  void restart() { phase_ = 0; }

 private:
  Phase phase_ = 0;
  Phase step_ = 0;
};

}  // namespace backline::dsp
