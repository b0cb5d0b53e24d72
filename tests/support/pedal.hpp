// One effect on the test bench, with no engine around it.
#pragma once

#include <memory>
#include <string_view>

#include "dsp/effect/effect.hpp"
#include "tests/support/signals.hpp"

namespace backline::test {

class Pedal {
 public:
  /// `settings` is as in chain text: "time_ms=350 feedback=0.4".
  explicit Pedal(const dsp::EffectType& type, std::string_view settings = {}, dsp::SampleRate rate = kTestRate,
                 dsp::AssetPtr asset = {});

  /// Turns a knob as the engine would, over 20 ms.
  void set(std::string_view param, std::string_view value);

  /// Carries on from where the last call ended.
  StereoSignal play(std::span<const float> input, size_t block_frames = 64);

  dsp::Effect& effect() { return *effect_; }

 private:
  const dsp::EffectType& type_;
  dsp::SampleRate rate_;
  std::unique_ptr<dsp::Effect> effect_;
};

}  // namespace backline::test
