// Where a tablet can find this machine.
#pragma once

#include <string>
#include <vector>

#include "proto/link/tcp.hpp"

namespace backline::controller {

/// Such as "http://192.0.2.7:7342", the likeliest first. Never empty: with no network it is the loopback address.
std::vector<std::string> webAddresses(const HostPort& listen);

/// The machine's name, plain and with ".local".
std::vector<std::string> machineNames();

}  // namespace backline::controller
