// Where to hold a note once its string is silent: the end of a bend, the middle of a vibrato, or else the average that
// the ear took for its pitch while the string drifted flat.
#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include "dsp/effects/sustain/hop.hpp"

namespace backline::dsp::sustain {

class RestingPitch {
 public:
  explicit RestingPitch(Hop hop) : hop_(hop) {}

  /// Once a hop. `weight` is how much this moment counts, and 0 where the pitch is in doubt.
  void hear(float cents, float weight);

  [[nodiscard]] float cents() const;

 private:
  struct Moment {
    float cents = 0;
    float weight = 0;
  };

  /// A finger that leaves the fret flattens the note before the level shows it, so the last 43 ms never count.
  static constexpr size_t kUnsureHops = 32;

  void average(Moment moment);
  void findTurns(float cents);

  Hop hop_;
  std::array<Moment, kUnsureHops> unsure_{};
  size_t oldest_ = 0;
  float smooth_cents_ = 0;
  Moment mean_;
  float arrived_ = 0;
  std::optional<float> settled_cents_;

  float direction_ = 1;
  float extreme_cents_ = 0;
  std::array<float, 2> turn_cents_{};
  float since_turn_s_ = 0;
  int quick_turns_ = 0;
};

}  // namespace backline::dsp::sustain
