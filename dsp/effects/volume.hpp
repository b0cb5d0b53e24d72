// Volume: a pedal for swells, and a boost for solos.
#pragma once

#include <array>

#include "dsp/effect/effect.hpp"

namespace backline::dsp {

class Volume final : public Effect {
 public:
  enum Knob : size_t { kPosition, kHeel, kLevel };
  static constexpr std::array kParams{
      number("position", "Position", {0, 1, 1}, "The pedal, from heel to toe; half way is 18 dB down."),
      number("heel", "Heel", {0, 1, 0}, "The share of the toe's amplitude that is left at the heel."),
      number("level_db", "Level", {-40, 20, 0, "dB"}, "The level at the toe."),
  };
  static const EffectType kType;

  explicit Volume(const EffectSetup& /*setup*/) {}

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override {}

 private:
  Smoothed position_;
  Smoothed heel_;
  Smoothed level_;
};

}  // namespace backline::dsp
