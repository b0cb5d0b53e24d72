// Opens a serial port for frames: raw, eight bits, no parity, no flow control.
#pragma once

#include <chrono>
#include <string>

#include "base/descriptor.hpp"
#include "base/error.hpp"

namespace backline::tunnel {

/// Throws `Fault::kLink` for what may pass (the port is missing, in use or forbidden), and another fault for a rate or
/// a path that can never work.
Descriptor openSerialPort(const std::string& path, int baud);

/// How long a radio may take to answer a query: it needs milliseconds, unless it is still starting.
constexpr std::chrono::seconds kRadioPatience{3};

Error silentRadio(const std::string& path);

}  // namespace backline::tunnel
