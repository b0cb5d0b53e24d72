// What the sustain block asks of a way to hold sound.
#pragma once

#include <span>

#include "dsp/effect/effect.hpp"
#include "dsp/effects/sustain/capture/input_level.hpp"
#include "dsp/effects/sustain/settings.hpp"
#include "dsp/effects/sustain/switch_rules.hpp"

namespace backline::dsp::sustain {

/// The hop that has ended.
struct Moment {
  std::span<const float> input;
  const InputLevel& level;
  Orders orders;
  float dry;  ///< How much of the input reaches the output.
};

class Engine {
 public:
  virtual ~Engine() = default;

  virtual void configure(const Settings& settings) = 0;

  /// Adds the held sound for the next hop to `output`. True if it caught a sound.
  virtual bool advance(const Moment& moment, std::span<float> output) = 0;

  /// True if another sound could be held without pushing one out.
  [[nodiscard]] virtual bool hasRoom() const = 0;
  [[nodiscard]] virtual EffectStatus status() const = 0;
  virtual void reset() = 0;
};

}  // namespace backline::dsp::sustain
