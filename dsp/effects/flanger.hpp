// Flanger: a comb filter that sweeps up and down.
#pragma once

#include <array>
#include <span>

#include "dsp/blocks/lfo.hpp"
#include "dsp/blocks/loop_limiter.hpp"
#include "dsp/blocks/mix.hpp"
#include "dsp/blocks/swept_line.hpp"
#include "dsp/effect/effect.hpp"

namespace backline::dsp {

class Flanger final : public Effect {
 public:
  enum Knob : size_t { kRate, kDepth, kManual, kFeedback, kSpread, kMix };
  static constexpr std::array kParams{
      number("rate_hz", "Rate", {0.05, 5, 0.25, "Hz", Taper::kLog}, "How fast it sweeps."),
      number("depth", "Depth", {0, 1, 0.7}, "How far it sweeps; at 1 the lag runs from 1 to 10 ms."),
      number("manual", "Manual", {0, 1, 0.1}, "Where a shallower sweep sits, from the 1 ms end to the 10 ms end."),
      number("feedback", "Feedback", {-0.9, 0.9, 0.5}, "Sharpens the comb; below 0 it sounds hollow."),
      number("spread", "Spread", {0, 1, 0.25}, "How far the sides are out of step; at 1 they sweep opposite ways."),
      number("mix", "Mix", {0, 1, 0.5}, "From dry to wet only; the notches are deepest near 0.5."),
  };
  static const EffectType kType;

  explicit Flanger(const EffectSetup& setup);

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;

 private:
  /// Advances the sweep, and gives each side's lag in frames.
  void sweep(StereoBlock lags);

  /// Writes the input to the line, and with it the feedback.
  void feed(std::span<const Frame> input, std::span<const Frame> swept);

  SampleRate rate_;
  SweptLine line_;
  LoopLimiter limiter_;
  Lfo lfo_;
  Smoothed depth_;
  Smoothed manual_;
  Smoothed spread_cycles_;
  Smoothed feedback_;
  Smoothed input_gain_;
  Mix mix_;
};

}  // namespace backline::dsp
