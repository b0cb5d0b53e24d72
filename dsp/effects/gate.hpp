// Noise gate: silence between the notes, and nothing changed while one sounds.
#pragma once

#include <array>

#include "dsp/blocks/moving_average.hpp"
#include "dsp/effect/effect.hpp"

namespace backline::dsp {

class Gate final : public Effect {
 public:
  enum Knob : size_t { kThreshold, kRelease, kHold, kHysteresis };
  static constexpr std::array kParams{
      number("threshold_db", "Threshold", {-90, -10, -55, "dB"}, "A steady tone that peaks above this opens the gate."),
      number("release_ms", "Release", {5, 2000, 200, "ms", Taper::kLog},
             "How long the closing gate takes to fall by 60 dB."),
      number("hold_ms", "Hold", {0, 500, 40, "ms"}, "How long it stays open after the note has gone."),
      number("hysteresis_db", "Hysteresis", {0, 20, 6, "dB"},
             "How far below the threshold a note must fall to close it."),
  };
  static const EffectType kType;

  explicit Gate(const EffectSetup& setup);

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;

 private:
  /// 1 while the gate is open, and from there an exponential fall to 0.
  float nextEnvelope(float level);

  /// Rounds off the envelope's corners, and lands on it exactly.
  float nextGain(float envelope);

  SampleRate rate_;
  MovingAverage level_;
  float rounding_;
  float opening_level_ = 0;
  float hysteresis_ = 1;
  float release_ = 0;
  size_t hold_frames_ = 0;

  bool open_ = false;
  size_t quiet_frames_ = 0;
  float envelope_ = 0;
  float half_rounded_ = 0;
  float gain_ = 0;
};

}  // namespace backline::dsp
