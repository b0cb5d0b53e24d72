// The board's time: milliseconds that wrap after 65 seconds.
#pragma once

#include "proto/frames/freestanding.hpp"

namespace firmware {

using Millis = uint16_t;

/// Right for 65 seconds, so whoever keeps a time must act on it before then.
constexpr uint16_t since(Millis then, Millis now) { return static_cast<uint16_t>(now - then); }

}  // namespace firmware
