// The sounds that are held, from oldest to newest, and those that are still fading.
#pragma once

#include <span>
#include <vector>

#include "dsp/effects/sustain/layer.hpp"
#include "dsp/effects/sustain/settings.hpp"
#include "dsp/effects/sustain/sway.hpp"

namespace backline::dsp::sustain {

class LayerStack {
 public:
  explicit LayerStack(Hop hop);

  void configure(const Settings& settings);

  /// Where every layer is taken, the oldest gives way.
  void add(const Voice& voice);
  void replaceNewest(const Voice& voice);
  void releaseAll();
  void reset();

  void hear(std::span<const float> input);

  /// Adds one hop to `output`. `rival_power` is that of a sound which may soon be added.
  void play(float dry, float rival_power, std::span<float> output);

  [[nodiscard]] size_t count() const { return held_.size(); }
  [[nodiscard]] bool hasRoom() const { return held_.size() < settings_.layers; }

  /// Null if nothing is held.
  [[nodiscard]] Layer* newest() const { return held_.empty() ? nullptr : held_.back(); }

 private:
  void start(const Voice& voice, Layer* leaving);
  Layer& faintestUnheld();
  void shareOutPartials();

  Hop hop_;
  Settings settings_;
  EnvelopeSteps steps_;
  std::vector<Layer> pool_;
  std::vector<Layer*> held_;
  Sway sway_;
  float level_ = 1;
  size_t hops_ = 0;
};

}  // namespace backline::dsp::sustain
