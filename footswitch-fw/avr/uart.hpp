// The serial line to the radio or the cable, driven by interrupts.
#pragma once

#include "proto/frames/codec.hpp"

namespace uart {

void start();

bool take(uint8_t& byte);

/// Fill it only while the line is not busy.
frames::Wire& wire();
void send();
bool busy();

/// Leaves the present frame unfinished. The receiver drops it at the next HEAD.
void cutShort();

}  // namespace uart
