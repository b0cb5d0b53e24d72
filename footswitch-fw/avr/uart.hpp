// The serial line to the radio or the cable, driven by interrupts.
#pragma once

#include "proto/frames/codec.hpp"

namespace uart {

void start();

bool take(uint8_t& byte);

bool busy();

/// Abandons the present frame, which the receiver drops, and sends the HEAD of the next while that is being encoded.
void cutIn();

/// Fill it while the line is not busy, or after `cutIn`.
frames::Wire& wire();
void send();

}  // namespace uart
