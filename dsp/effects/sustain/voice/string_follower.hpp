// Follows the amplitude, phase and frequency of every partial of a ringing string, or of several.
//
// It predicts each hop from its partials and corrects them all by the one error that is left, so that neighbours do
// not leak into each other (an observer, in control terms). A bend or a mute moves all partials together, and the loops
// for that shared movement can be much quicker than those of a single partial.
#pragma once

#include <span>

#include "dsp/effects/sustain/hop.hpp"
#include "dsp/effects/sustain/voice/partials.hpp"
#include "dsp/effects/sustain/voice/phasors.hpp"

namespace backline::dsp::sustain {

class StringFollower {
 public:
  explicit StringFollower(Hop hop) : hop_(hop) {}

  /// A seed without amplitudes takes one period to find them.
  void start(const Partials& seed);

  /// `input` is one hop.
  void hear(std::span<const float> input);

  /// From now on the partials keep their frequencies and can only die away, so that new notes are not taken for them.
  void letGo();

  /// Each partial's amplitude and phase at the next sample.
  [[nodiscard]] const Phasors& partials() const { return partials_; }

  /// Their amplitudes less what is only hiss, or only the follower's own error. Held, that would be a faint buzz.
  [[nodiscard]] PerPartial amplitudes() const;

  /// A partial's frequency is its `unbentHz` times the `bend` that they share.
  [[nodiscard]] const PerPartial& unbentHz() const { return unbent_hz_; }
  [[nodiscard]] float bend() const { return bend_; }

  /// Of all partials together.
  [[nodiscard]] float power() const { return power_; }

  /// The share of the input's power that the partials failed to predict, over the last period or so.
  [[nodiscard]] float misfit() const { return recent_.misfit(); }

  /// The same over a longer time, for comparing two followers.
  [[nodiscard]] float lastingMisfit() const { return lasting_.misfit(); }

  /// How much of the partials is really there, from 0 to 1. After a mute this falls well before they do.
  [[nodiscard]] float presence() const;

  /// False until `misfit` means something.
  [[nodiscard]] bool settled() const { return learning_s_ <= 0; }

 private:
  struct Fit {
    float input = 0;
    float error = 0;

    void add(Fit hop, float share);
    [[nodiscard]] float misfit() const { return error / (input + 1e-20F); }
  };

  /// The part of the error that all partials share.
  struct Drift {
    float growth;
    float radians_per_hz;
  };

  void measureError(std::span<const float> input);
  void correctEach(float width_share, float fastest_per_s);
  [[nodiscard]] Drift sharedDrift() const;
  void steerEach(float shared_radians_per_hz);
  void steerTogether(Drift drift);
  void keepUnderCeiling();
  void retune();

  Hop hop_;
  Phasors partials_;
  PerPartial unbent_hz_{};
  PerPartial seed_hz_{};
  PerPartial width_hz_{};  // the band that is a partial's own: halfway to each neighbour
  PerPartial error_re_{};
  PerPartial error_im_{};
  PerPartial noise_{};  // the squared amplitude that its corrections alone would give it, twice over
  PerPartial ceiling_{};
  float bend_ = 1;
  float power_ = 0;
  float together_per_s_ = 0;
  float each_per_s_ = 0;  // of a typical partial
  float fit_share_ = 0;
  float learning_s_ = 0;
  bool single_note_ = true;
  bool steering_ = true;
  Fit recent_;
  Fit lasting_;
  float heard_energy_ = 0;
  float predicted_energy_ = 0;
};

}  // namespace backline::dsp::sustain
