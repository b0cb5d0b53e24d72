// Tremolo: the level rises and falls.
#pragma once

#include <array>

#include "dsp/effect/effect.hpp"

namespace backline::dsp {

class Tremolo final : public Effect {
 public:
  enum Knob : size_t { kRate, kDepth };
  static constexpr std::array kParams{
      number("rate_hz", "Rate", {0.1, 20, 5, "Hz", Taper::kLog}, "How fast the level pulses."),
      number("depth", "Depth", {0, 1, 0.5}, "How far it dips: the trough is 1 - depth of the peak."),
  };
  static const EffectType kType;

  explicit Tremolo(const EffectSetup& setup) : rate_(setup.rate) {}

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override { phase_ = 0; }

 private:
  SampleRate rate_;
  double phase_ = 0;
  double step_ = 0;
  Smoothed depth_;
};

}  // namespace backline::dsp
