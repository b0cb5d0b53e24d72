// Chorus: three more players on each side, all a little late and drifting out of step.
#pragma once

#include <array>

#include "dsp/blocks/lfo.hpp"
#include "dsp/blocks/mix.hpp"
#include "dsp/blocks/swept_line.hpp"
#include "dsp/effect/effect.hpp"

namespace backline::dsp {

class Chorus final : public Effect {
 public:
  enum Knob : size_t { kRate, kDepth, kMix };
  static constexpr std::array kParams{
      number("rate_hz", "Rate", {0.05, 5, 0.8, "Hz", Taper::kLog}, "How fast the voices drift."),
      number("depth", "Depth", {0, 1, 0.55}, "How far they drift; at 1 they span 20 to 30 ms."),
      number("mix", "Mix", {0, 1, 0.4}, "From dry to the voices alone, at an even loudness."),
  };
  static const EffectType kType;

  explicit Chorus(const EffectSetup& setup);

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;

 private:
  SampleRate rate_;
  SweptLine line_;
  Lfo lfo_;
  Smoothed swing_frames_;
  Mix mix_;
};

}  // namespace backline::dsp
