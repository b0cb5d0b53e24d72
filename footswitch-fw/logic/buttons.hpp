// From bouncing contacts to presses, long presses and chords.
#pragma once

#include "footswitch-fw/logic/clock.hpp"
#include "proto/frames/holds.hpp"

namespace firmware {

/// A contact is down from its first edge, and up only when it has stayed open, so neither a bounce nor a crackle
/// under a resting foot makes a second press.
class Contact {
 public:
  /// Longer rides out worse switches; shorter allows faster tapping.
  static constexpr uint16_t kOpenMs = 15;

  bool down(bool closed, Millis now) {
    if (closed) {
      closed_at_ = now;
    }
    down_ = closed || (down_ && since(closed_at_, now) < kOpenMs);
    return down_;
  }

 private:
  Millis closed_at_ = 0;
  bool down_ = false;
};

class Buttons {
 public:
  /// Longer than any stamp of a foot, and short enough to wait for in a song.
  static constexpr uint16_t kLongPressMs = 600;
  /// Two feet or fingers land within this; a later second button is a press of its own.
  static constexpr uint16_t kChordMs = 200;

  /// Buttons that are down at start-up count as long held, so that a restart does not repeat their action.
  explicit Buttons(uint8_t down);

  /// Takes the debounced buttons, a bit each, and makes at most one change. Call it until it returns false.
  bool step(uint8_t down, Millis now);

  [[nodiscard]] frames::Holds holds() const { return holds_; }

 private:
  static constexpr uint8_t kNone = 0xFF;

  void press(uint8_t button, Millis now);
  void release(uint8_t button);
  void set(uint8_t button, frames::Hold hold) { holds_ = frames::withHold(holds_, button, hold); }

  uint8_t down_;
  frames::Holds holds_ = 0;
  uint8_t growing_ = kNone;  ///< The latest press, while it may still become a long press or a chord.
  Millis pressed_at_ = 0;
  bool chord_held_ = false;
};

}  // namespace firmware
