// The sinusoids that a voice plays. Each adds to the string's partial just enough to bring their sum to its goal.
#pragma once

#include <array>
#include <span>

#include "dsp/effects/sustain/hop.hpp"
#include "dsp/effects/sustain/voice/partials.hpp"
#include "dsp/effects/sustain/voice/phasors.hpp"

namespace backline::dsp::sustain {

/// How a voice is to sound at the end of the next hop.
struct Voicing {
  float level = 1;                        ///< Of string and voice together, against the level that was captured.
  float dry = 1;                          ///< How much of the string reaches the output.
  std::array<float, 4> sway{1, 1, 1, 1};  ///< Factors on the level, which the partials take in turn.
  float fade = 1;                         ///< On what the voice adds.
  float transpose = 1;
};

/// In each hop: `aimAt`, one of the two `makeUp`s, and `play`. With `play` alone the levels stay as they are.
class MakeUpBank {
 public:
  explicit MakeUpBank(Hop hop) : hop_(hop) {}

  /// Starts silent, and in phase with the string.
  void start(const Phasors& string, const PerPartial& amplitudes);

  void aimAt(const PerPartial& amplitudes, const Voicing& voicing);

  /// `heard` is how much of `string` reaches the output. The sinusoids are drawn to its phases at `pull_per_s`.
  void makeUpFor(const Phasors& string, float heard, float pull_per_s);
  void makeUpForSilence();

  /// Adds one hop to `output`, at `hz` times `ratio`.
  void play(const PerPartial& hz, float ratio, float fade, std::span<float> output);

 private:
  Hop hop_;
  Phasors sinusoids_;
  PerPartial amplitude_{};  // smoothed
  PerPartial goal_{};
  PerPartial make_up_{};
  PerPartial gain_{};
  PerPartial pull_{};  // radians a sample, for one hop
};

}  // namespace backline::dsp::sustain
