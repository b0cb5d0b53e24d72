// The slow oscillator behind a modulation effect, and its waves.
#pragma once

#include <cmath>
#include <cstdint>

namespace backline::dsp {

/// A point in a cycle. A whole cycle is 2^32, so it wraps by itself and never drifts.
using Phase = uint32_t;

/// `cycles` is from 0 to 1.
constexpr Phase phaseOf(float cycles) { return static_cast<Phase>(static_cast<int64_t>(cycles * 0x1p32F)); }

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
  void restart() { phase_ = 0; }

 private:
  Phase phase_ = 0;
  Phase step_ = 0;
};

}  // namespace backline::dsp
