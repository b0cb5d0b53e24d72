// Wah: a resonant peak that a pedal or the picking moves.
#pragma once

#include <array>

#include "dsp/blocks/biquad.hpp"
#include "dsp/blocks/track.hpp"
#include "dsp/effect/effect.hpp"

namespace backline::dsp {

class Wah final : public Effect {
 public:
  static constexpr auto kModes = std::to_array<std::string_view>({"pedal", "envelope"});

  enum Knob : size_t { kMode, kPosition, kSensitivity, kHeel, kToe, kQ, kMix };
  static constexpr std::array kParams{
      choice("mode", "Mode", kModes, "What moves the peak: the position, or how hard you pick."),
      number("position", "Position", {0, 1, 0.5}, "The pedal, from heel to toe; the envelope mode ignores it."),
      number("sensitivity_db", "Sensitivity", {-18, 18, 0, "dB"},
             "How easily the picking opens it in the envelope mode."),
      number("heel_hz", "Heel", {150, 800, 380, "Hz", Taper::kLog}, "Where the peak is at the heel, or in silence."),
      number("toe_hz", "Toe", {1000, 4000, 2200, "Hz", Taper::kLog},
             "Where the peak is at the toe, or at the loudest."),
      number("q", "Q", {1.5, 10, 4.5, "", Taper::kLog}, "How sharp the peak is, from mellow to vocal."),
      number("mix", "Mix", {0, 1, 1}, "From dry to filtered only."),
  };
  static const EffectType kType;

  explicit Wah(const EffectSetup& setup);

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;

 private:
  /// From 0 at the heel to 1 at the toe.
  Track<float> nextTravel(StereoBlock block);

  SampleRate rate_;
  float rise_pole_;
  float fall_pole_;
  Smoothed envelope_share_;
  Smoothed position_;
  Smoothed sensitivity_;
  Smoothed heel_octaves_;  // of cycles a sample
  Smoothed toe_octaves_;
  Smoothed damping_;
  Smoothed mix_;

  float peak_ = 0;
  float envelope_ = 0;
  Biquad<Frame> filter_;
};

}  // namespace backline::dsp
