// The default engine: decides what each onset means, and hands the voices that it catches to the layers.
#pragma once

#include "dsp/effects/sustain/capture/ears.hpp"
#include "dsp/effects/sustain/capture/note_catcher.hpp"
#include "dsp/effects/sustain/engine.hpp"
#include "dsp/effects/sustain/layer_stack.hpp"

namespace backline::dsp::sustain {

class PartialsEngine final : public Engine {
 public:
  PartialsEngine(Hop hop, OnsetMethod onset_method, PitchMethod pitch_method);

  void configure(const Settings& settings) override;
  bool advance(const Moment& moment, std::span<float> output) override;
  [[nodiscard]] bool hasRoom() const override { return layers_.hasRoom(); }
  [[nodiscard]] EffectStatus status() const override;
  void reset() override;

 private:
  /// A press and the strings of one strum, which all make one layer.
  struct Gesture {
    double quiet_s = 1e9;  ///< Since its last press or attack.
    double length_s = 0;
    bool wanted = false;
    bool caught = false;
  };

  [[nodiscard]] bool explained(Orders orders) const;
  bool swelled(float power, float least_power);
  void onPress(const InputLevel& level);
  void onAttack(Cue cue, const InputLevel& level, Orders orders);
  void onLegato(const InputLevel& level, Orders orders);
  void watchForReplucking(const InputLevel& level);
  void hold(Catch kind);
  void letGo();
  [[nodiscard]] const Voice* newest() const;

  Hop hop_;
  Ears ears_;
  NoteCatcher catcher_;
  LayerStack layers_;
  bool hears_swells_;  // a method from the papers is left to its own merits
  float sensitivity_ = 0;
  Gesture gesture_;
  float power_before_attack_ = 0;
  float trough_power_ = 0;
};

}  // namespace backline::dsp::sustain
