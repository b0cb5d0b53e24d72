// What the hold switch means in each mode: which sounds are wanted, and when all must go.
#pragma once

#include <cstddef>

#include "dsp/effects/sustain/hop.hpp"
#include "dsp/effects/sustain/settings.hpp"

namespace backline::dsp::sustain {

/// What an engine is to do in one hop.
struct Orders {
  bool catch_ringing = false;  ///< Catch the sound that is ringing now.
  bool catch_next = false;     ///< Catch a note that begins.
  bool automatic = false;      ///< What is held gives way to whatever is played.
  bool release_all = false;
};

class SwitchRules {
 public:
  void setDown(bool down);
  void setRingingOut(bool ringing_out) { ringing_out_ = ringing_out; }

  /// Once a hop. `room` says that another layer would not push one out; `muted`, that a hand has stopped the strings.
  Orders next(Hop hop, const Settings& settings, bool room, bool muted);

  /// A press is good for one sound.
  void caught() { owed_ = false; }

  /// Forgets a press, and keeps the switch's position.
  void reset();

 private:
  bool down_ = false;
  bool pressed_ = false;  // since the last hop
  bool lifted_ = false;
  bool owed_ = false;
  bool ringing_out_ = false;
  double since_press_s_ = 0;
};

}  // namespace backline::dsp::sustain
