// Reaches a server from a client's own serial port.
#pragma once

#include <string>

#include "proto/link/message_link.hpp"

namespace backline {

/// Over a cable or a transparent radio, to a server with `--serial`; or over a transparent XBee, to one with `--xbee`.
Dialer serialDialer(std::string path, int baud = 115200);

/// Over an XBee in API mode 1 or 2, to the coordinator of its network.
Dialer xbeeDialer(std::string path, int baud = 115200);

}  // namespace backline
