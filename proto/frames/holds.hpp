// What the four buttons of a board are doing, in one byte. Gestures travel as changes of it, so that any frame that
// gets through makes up for all that did not.
#pragma once

#include "proto/frames/freestanding.hpp"

namespace frames {

constexpr uint8_t kButtonCount = 4;

enum class Hold : uint8_t { kUp, kPressed, kLong, kChord };

/// Two bits a button, the first button lowest.
using Holds = uint8_t;

inline Hold holdOf(Holds holds, uint8_t button) { return static_cast<Hold>((holds >> (2U * button)) & 3U); }

inline Holds withHold(Holds holds, uint8_t button, Hold hold) {
  return static_cast<Holds>((holds & ~(3U << (2U * button))) | (static_cast<unsigned>(hold) << (2U * button)));
}

}  // namespace frames
