#include "footswitch-fw/logic/buttons.hpp"

namespace firmware {

using frames::Hold;
using frames::kButtonCount;

Buttons::Buttons(uint8_t down) : down_(down) {
  for (uint8_t button = 0; button < kButtonCount; ++button) {
    set(button, (down >> button & 1U) != 0 ? Hold::kLong : Hold::kUp);
  }
}

bool Buttons::step(uint8_t down, Millis now) {
  const frames::Holds before = holds_;
  for (uint8_t button = 0, bit = 1; button < kButtonCount && holds_ == before; ++button, bit <<= 1U) {
    if (((down ^ down_) & bit) == 0) {
      continue;
    }
    down_ ^= bit;
    if ((down & bit) != 0) {
      press(button, now);
    } else {
      release(button);
    }
  }
  if (holds_ == before && growing_ != kNone && since(pressed_at_, now) >= kLongPressMs) {
    set(growing_, Hold::kLong);
    growing_ = kNone;
  }
  return holds_ != before;
}

void Buttons::press(uint8_t button, Millis now) {
  if (growing_ != kNone && !chord_held_ && since(pressed_at_, now) <= kChordMs) {
    set(growing_, Hold::kChord);
    set(button, Hold::kChord);
    growing_ = kNone;
    chord_held_ = true;
  } else {
    set(button, Hold::kPressed);
    growing_ = button;
    pressed_at_ = now;
  }
}

void Buttons::release(uint8_t button) {
  if (frames::holdOf(holds_, button) == Hold::kChord) {
    // The first button to lift ends the chord, and the other is spent.
    for (uint8_t other = 0; other < kButtonCount; ++other) {
      if (frames::holdOf(holds_, other) == Hold::kChord) {
        set(other, Hold::kUp);
      }
    }
    chord_held_ = false;
  }
  set(button, Hold::kUp);
  if (growing_ == button) {
    growing_ = kNone;
  }
}

}  // namespace firmware
