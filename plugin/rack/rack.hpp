// One effect as a plug-in host runs it: knobs from any thread, blocks of any size, and nothing allocated on the way.
//
// A choice that rebuilds the effect is automated like any other, and must take effect at the same sample in every
// bounce. So each combination of those choices is built beforehand, and all but the chosen one sleep.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <memory>
#include <vector>

#include "dsp/effect/effect.hpp"
#include "dsp/engine/block.hpp"

namespace backline::plugin {

class Rack {
 public:
  /// `type` has no file parameter, and only its choices and toggles rebuild it. Until `prepare`, the rack is a wire.
  explicit Rack(const dsp::EffectType& type);

  /// Allocates, and must not run beside `process`. For a rate beyond the effects' range it throws and leaves a wire.
  void prepare(dsp::SampleRate rate);

  // From any thread. A value is brought into its range, and takes effect with the next block.
  void set(size_t param, float value);
  void setBypassed(bool bypassed) { bypassed_ = bypassed; }
  [[nodiscard]] float value(size_t param) const { return wanted_[param]; }
  [[nodiscard]] bool bypassed() const { return bypassed_; }

  /// The next block starts from silence, with every knob at its value.
  void restart() { restarting_ = true; }

  /// Left and right. An output may be the same memory as an input.
  void process(std::array<const float*, 2> input, std::array<float*, 2> output, size_t frames);

 private:
  void takeKnobs();
  [[nodiscard]] dsp::Block& chosenVariant() const;
  void play(dsp::StereoBlock audio);

  const dsp::EffectType& type_;
  std::vector<std::atomic<float>> wanted_;
  std::atomic<bool> bypassed_ = false;
  std::atomic<bool> restarting_ = true;

  dsp::Ramp knob_ramp_;
  std::vector<float> taken_;
  std::vector<std::unique_ptr<dsp::Block>> variants_;  // counted with the last rebuilding choice as the lowest digit
  dsp::Block* chosen_ = nullptr;
};

}  // namespace backline::plugin
