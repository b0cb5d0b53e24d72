// Parts of the rig's state in words, for logs and for any client's display.
#pragma once

#include <string>

#include "proto/schema/state.pb.h"

namespace backline {

/// "system, input 1, 48000 Hz, 64 frames, 4.0 ms", or what is wrong.
std::string audioText(const pb::Audio& audio);

/// "listening", "holding E2", "holding a chord (2 layers)".
std::string statusText(const pb::BlockStatus& status);

}  // namespace backline
