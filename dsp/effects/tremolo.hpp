// Tremolo: the level rises and falls.
#pragma once

#include <array>

#include "dsp/blocks/lfo.hpp"
#include "dsp/effect/effect.hpp"
#include "dsp/effect/tempo.hpp"

namespace backline::dsp {

class Tremolo final : public Effect {
 public:
  enum Knob : size_t { kRate, kDepth, kShape, kSpread, kSync };
  static constexpr std::array kParams{
      followingTempo(number("rate_hz", "Rate", {0.1, 20, 5, "Hz", Taper::kLog}, "How fast the level pulses.")),
      number("depth", "Depth", {0, 1, 0.5}, "How far it dips: the trough is 1 - depth of the peak."),
      number("shape", "Shape", {0, 1, 0}, "From a smooth sine to a choppy square."),
      number("spread", "Spread", {0, 1, 0}, "How far the sides are out of step; at 1 the sound pans to and fro."),
      syncChoice(),
  };
  static const EffectType kType;

  explicit Tremolo(const EffectSetup& setup) : rate_(setup.rate) {}

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override { lfo_.restart(); }

 private:
  SampleRate rate_;
  Lfo lfo_;
  Smoothed depth_;
  Smoothed steepness_{1};
  Smoothed spread_cycles_;
};

}  // namespace backline::dsp
