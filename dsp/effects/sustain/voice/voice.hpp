// One held note or chord: a bank of sinusoids that adds to the live string just what each partial has lost.
//
// While the string rings, each sinusoid keeps in phase with its partial, so the two sum without beating and bend
// together. When the string stops or another note covers it, the voice lets go and carries on alone.
#pragma once

#include <span>

#include "dsp/effects/sustain/hop.hpp"
#include "dsp/effects/sustain/voice/make_up_bank.hpp"
#include "dsp/effects/sustain/voice/partials.hpp"
#include "dsp/effects/sustain/voice/resting_pitch.hpp"
#include "dsp/effects/sustain/voice/string_follower.hpp"

namespace backline::dsp::sustain {

class Voice {
 public:
  explicit Voice(Hop hop) : hop_(hop), follower_(hop), resting_(hop), bank_(hop) {}

  /// Starts to follow in silence. `note_age` is the time since the pluck.
  void start(const Partials& seed, Seconds note_age);

  /// Ends the silent trial: fixes the timbre, to be held at `power`, and falls in with the string's phases.
  /// The first bright moments of a `plucked` note are not its body, so its timbre goes on settling for a while.
  void adopt(float power, bool plucked);

  /// Call `hear` with the hop that has ended, and then `play` to add the next one to `output`.
  void hear(std::span<const float> input);
  void play(const Voicing& voicing, std::span<float> output);

  /// Stops following the string's pitch.
  void letGo();

  /// Stops making up for the string as well, so that a fade starts from what is sounding.
  void freeze();

  /// Two sinusoids at almost one frequency would beat slowly and deeply for ever. So, of the partials that two voices
  /// share, the newer plays the louder and the older none. `playAlone` undoes this.
  void takeOverFrom(Voice& older);
  void playAlone();

  [[nodiscard]] bool following() const { return state_ == State::kFollowing; }
  [[nodiscard]] const StringFollower& follower() const { return follower_; }

  /// True if it let go because the string was stopped. A hammer-on or a slide changes the note with no such gap.
  [[nodiscard]] bool stopped() const { return stopped_; }

  /// What it holds, at the present pitch.
  [[nodiscard]] Partials held() const;
  [[nodiscard]] float heldPower() const;

  /// On trial: the same partials, as loud as they have just been.
  [[nodiscard]] Partials ringing() const;

  [[nodiscard]] Root root() const { return {root_.hz * bend_, root_.single_note}; }

 private:
  enum class State { kOnTrial, kFollowing, kLetGo, kAlone, kFrozen };

  [[nodiscard]] size_t count() const { return follower_.partials().count; }
  void follow();
  void learnOnTrial();
  void learnLevels(const PerPartial& now);
  void learnPitch(float weight);
  void approachBend();

  Hop hop_;
  StringFollower follower_;
  RestingPitch resting_;
  MakeUpBank bank_;
  State state_ = State::kAlone;
  float note_age_s_ = 0;
  bool measured_ = false;  // the seed came with amplitudes
  bool mellowing_ = false;
  bool dying_ = false;
  bool stopped_ = false;
  float least_presence_ = 1;  // lately
  float recent_power_ = 0;
  float ringing_power_ = 0;

  float bend_ = 1;
  Root root_;

  PerPartial amplitude_{};  // to hold
  PerPartial loudest_{};    // on trial
  PerPartial home_hz_{};
  PerPartial home_weight_{};
  PerPartial borrowed_{};  // amplitudes from older voices
  PerPartial kept_{};      // 0 where a newer voice has taken over, else 1
};

}  // namespace backline::dsp::sustain
