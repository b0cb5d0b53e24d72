// A saw, a square and a sine of equal loudness, with no aliasing.
//
// Each jump of a wave is replaced by the step response of a steep low-pass. The jumps' times follow from the phase,
// the coming ones too, so that filter needs neither memory nor delay, and the pitch may move at every sample.
#pragma once

#include <array>
#include <span>

#include "dsp/blocks/lfo.hpp"
#include "dsp/core/smoothed.hpp"

namespace backline::dsp::synth {

enum class Wave { kSaw, kSquare, kSine };

class Oscillator {
 public:
  /// The range of `next`'s argument.
  static constexpr float kSlowest = 1e-6F;
  static constexpr float kFastest = 0.35F;

  Oscillator();

  void setWave(Wave wave, Ramp ramp);

  /// At the RMS level of a sine that peaks at 1.
  float next(float cycles_per_frame);

  /// Lets a frame go by unheard. The next note starts a new cycle.
  void rest();

  void reset() { phase_ = 0; }

 private:
  [[nodiscard]] float saw(Phase phase, float period_frames) const;
  [[nodiscard]] float rounding(float frames_from_jump, float period_frames) const;

  std::span<const float> step_shortfall_;
  std::array<Smoothed, 3> shares_;  // in the order of `Wave`
  Phase phase_ = 0;
};

}  // namespace backline::dsp::synth
