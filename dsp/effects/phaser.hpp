// Phaser: a few notches that sweep up and down, made by mixing the sound with a phase-shifted copy.
#pragma once

#include <array>

#include "dsp/blocks/lfo.hpp"
#include "dsp/blocks/mix.hpp"
#include "dsp/effect/effect.hpp"

namespace backline::dsp {

class Phaser final : public Effect {
 public:
  static constexpr auto kStageCounts = std::to_array<std::string_view>({"four", "six", "eight", "ten"});

  enum Knob : size_t { kRate, kDepth, kCentre, kFeedback, kStages, kSpread, kMix };
  static constexpr std::array kParams{
      number("rate_hz", "Rate", {0.05, 10, 0.5, "Hz", Taper::kLog}, "How fast it sweeps."),
      number("depth", "Depth", {0, 1, 0.65}, "How far it sweeps; at 1, two octaves either way."),
      number("centre_hz", "Centre", {200, 2000, 700, "Hz", Taper::kLog}, "The middle of the sweep."),
      number("feedback", "Feedback", {-0.8, 0.8, 0.3}, "Raises peaks between the notches; below 0 it sounds hollow."),
      choice("stages", "Stages", kStageCounts, "Every two stages make one notch.", OnChange::kRebuild),
      number("spread", "Spread", {0, 1, 0}, "How far the sides are out of step; at 1 they sweep opposite ways."),
      number("mix", "Mix", {0, 1, 0.5}, "From dry to wet only; the notches are deepest near 0.5."),
  };
  static const EffectType kType;

  explicit Phaser(const EffectSetup& setup);

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;

 private:
  static constexpr size_t kMostStages = 10;

  /// Advances the sweep, and gives each side's all-pass coefficient.
  void sweep(StereoBlock coefficients);

  template <size_t kCount>
  void shift(std::span<const Frame> input, StereoBlock wet);

  SampleRate rate_;
  void (Phaser::*shift_)(std::span<const Frame>, StereoBlock);
  Lfo lfo_;
  Smoothed depth_octaves_;
  Smoothed centre_octaves_;  // of cycles a sample
  Smoothed spread_cycles_;
  Smoothed feedback_;
  Mix mix_;

  std::array<Frame, kMostStages> stages_{};
  Frame shifted_;
};

}  // namespace backline::dsp
