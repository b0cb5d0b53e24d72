// Vibrato: the pitch rises and falls, with no dry sound beside it.
#pragma once

#include <array>

#include "dsp/blocks/lfo.hpp"
#include "dsp/blocks/swept_line.hpp"
#include "dsp/effect/effect.hpp"

namespace backline::dsp {

class Vibrato final : public Effect {
 public:
  enum Knob : size_t { kRate, kDepth, kWave };
  static constexpr std::array<std::string_view, 2> kWaves{"sine", "triangle"};
  static constexpr std::array kParams{
      number("rate_hz", "Rate", {1, 12, 5, "Hz", Taper::kLog}, "How fast the pitch wavers."),
      number("depth_cents", "Depth", {0, 100, 20, "cents"}, "How far it bends each way, whatever the rate."),
      choice("wave", "Wave", kWaves, "A sine sweep glides like a finger; a triangle trills between two pitches."),
  };
  static const EffectType kType;

  explicit Vibrato(const EffectSetup& setup);

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;

 private:
  SampleRate rate_;
  SweptLine line_;
  Lfo lfo_;
  Smoothed period_frames_{1};  // glides in place of the rate, so that the bend stays the same on the way
  Smoothed bend_;              // the tap's top speed, which is the relative change in pitch
  Smoothed triangle_share_;
};

}  // namespace backline::dsp
