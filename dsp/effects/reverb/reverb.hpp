// Reverb: a pre-delay and two filters in front of a feedback delay network.
#pragma once

#include <array>

#include "dsp/blocks/delay_line.hpp"
#include "dsp/blocks/mix.hpp"
#include "dsp/blocks/one_pole.hpp"
#include "dsp/effect/effect.hpp"
#include "dsp/effects/reverb/tank.hpp"

namespace backline::dsp {

class Reverb final : public Effect {
 public:
  enum Knob : size_t { kDecay, kMix, kSize, kDamping, kPreDelay, kTone, kLines };
  static constexpr std::array<std::string_view, 2> kLineCounts{"16", "4"};
  static constexpr std::array kParams{
      number("decay_s", "Decay", {0.3, 20, 2, "s", Taper::kLog},
             "How long the tail takes to fall by 60 dB, at 500 Hz."),
      number("mix", "Mix", {0, 1, 0.18}, "The tail rises to full level at 0.5; above that the dry sound fades."),
      number("size_m", "Size", {8, kLargestRoomMetres, 28, "m", Taper::kLog},
             "The longest path across the room. Extreme decays narrow its range."),
      number("damping", "Damping", {0, 1, 0.5}, "How much sooner the treble dies: at 1, up to six times at 4 kHz."),
      number("predelay_ms", "Pre-delay", {0, 250, 5, "ms"}, "An extra wait before the room answers."),
      number("tone_hz", "Tone", {1000, 20000, 7000, "Hz", Taper::kLog},
             "The room hears less of the treble above this."),
      choice("lines", "Lines", kLineCounts, "16 make a smooth tail; 4 make a grainy, vintage one.", OnChange::kRebuild),
  };
  static const EffectType kType;

  explicit Reverb(const EffectSetup& setup);

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;
  [[nodiscard]] Seconds longestPause() const override;

 private:
  SampleRate rate_;
  DelayLine pre_delay_;
  HighPass low_cut_;
  LowPass tone_;
  Room room_;
  Tank tank_;
  Mix mix_;

  // The tank works one hop ahead, wherever the blocks are cut. So the pre-delay is never less than a hop.
  std::array<Frame, kHopFrames> tail_;
  size_t played_ = 0;
};

}  // namespace backline::dsp
