// Amp: plays a Neural Amp Modeler capture, with gain before it and tone controls after it.
#pragma once

#include <array>
#include <optional>

#include "dsp/blocks/biquad.hpp"
#include "dsp/effect/effect.hpp"
#include "dsp/effects/amp/model_player.hpp"

namespace backline::dsp {

class Amp final : public Effect {
 public:
  enum Knob : size_t { kModel, kGain, kBass, kMiddle, kTreble, kLevel, kSize, kRaw };
  static constexpr std::array kParams{
      file("model", "Model", AssetKind::kAmpModel, "A .nam capture. With none, only the tone and level controls act."),
      number("gain_db", "Gain", {-24, 24, 0, "dB"}, "How hard the model is driven."),
      number("bass_db", "Bass", {-12, 12, 0, "dB"}, "Below 150 Hz, after the model."),
      number("middle_db", "Middle", {-12, 12, 0, "dB"}, "Around 650 Hz, after the model."),
      number("treble_db", "Treble", {-12, 12, 0, "dB"}, "Above 2.5 kHz, after the model."),
      number("level_db", "Level", {-40, 12, 0, "dB"}, "The output level."),
      Param{.id = "size",
            .name = "Size",
            .initial = 1,
            .on_change = OnChange::kRebuild,
            .help = "Chooses among the models in a slimmable file: smaller costs less CPU."},
      toggle("raw", "Raw", false, "Plays the model as it is, with no level matching or DC filter.", OnChange::kRebuild),
  };
  static const EffectType kType;

  explicit Amp(const EffectSetup& setup);

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;
  [[nodiscard]] Seconds latency() const override { return player_ ? player_->latency() : Seconds{}; }

 private:
  SampleRate rate_;
  Smoothed gain_{1};
  std::optional<ModelPlayer> player_;
  GlidingBiquad bass_;
  GlidingBiquad middle_;
  GlidingBiquad treble_;
  Smoothed level_{1};
};

}  // namespace backline::dsp
