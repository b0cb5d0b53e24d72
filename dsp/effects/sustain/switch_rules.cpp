#include "dsp/effects/sustain/switch_rules.hpp"

#include <utility>

namespace backline::dsp::sustain {
namespace {

/// In latch mode a press waits this long for a sound, and one that lasts longer clears every layer.
constexpr double kLongPressS = 1;

}  // namespace

void SwitchRules::setDown(bool down) {
  pressed_ = pressed_ || (down && !down_ && !ringing_out_);  // a bypassed block may not run again for long
  lifted_ = lifted_ || (!down && down_);
  down_ = down;
}

Orders SwitchRules::next(Hop hop, const Settings& settings, bool room, bool muted) {
  const bool pressed = std::exchange(pressed_, false);
  const bool lifted = std::exchange(lifted_, false);
  const bool was_short = since_press_s_ < kLongPressS;
  since_press_s_ = pressed ? 0 : since_press_s_ + hop.seconds();
  const bool is_short = since_press_s_ < kLongPressS;
  owed_ = (owed_ || pressed) && is_short;
  if (ringing_out_) {
    owed_ = false;
    return {.release_all = true};
  }
  switch (settings.mode) {
    case Mode::kAuto:
      return {.catch_next = !down_, .automatic = !down_, .release_all = !down_ && settings.hand_mute && muted};
    case Mode::kHold:
      return {.catch_ringing = pressed && down_, .catch_next = down_ && room, .release_all = lifted || !down_};
    case Mode::kLatch:
      return {.catch_ringing = pressed, .catch_next = owed_, .release_all = down_ && was_short && !is_short};
  }
  return {};
}

void SwitchRules::reset() {
  pressed_ = lifted_ = owed_ = false;
  since_press_s_ = kLongPressS;
}

}  // namespace backline::dsp::sustain
