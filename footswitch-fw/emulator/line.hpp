// What the emulated board's serial line is plugged into. Neither kind ever blocks, and both lose what nobody takes.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace backline::emulator {

class Line {
 public:
  virtual ~Line() = default;
  virtual std::vector<uint8_t> read() = 0;
  virtual void write(std::span<const uint8_t> bytes) = 0;
};

/// Like a Wi-Fi serial module, it connects to HOST:PORT, and again whenever the connection ends.
std::unique_ptr<Line> tcpLine(const std::string& host_and_port);

/// Like a USB adapter, it is a terminal device at `path` until it is destroyed.
std::unique_ptr<Line> ptyLine(const std::string& path);

}  // namespace backline::emulator
