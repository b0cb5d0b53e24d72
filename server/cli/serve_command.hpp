// `backline serve`: the server as a process, with its log, its signals and its restart.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "server/cli/device_options.hpp"

namespace backline {

struct ServeOptions {
  std::string database;  ///< Empty for the usual one.
  DeviceOptions device;
  std::string input;
  bool wait = false;
  std::string listen = "0.0.0.0";
  std::string port = "7340";
  std::optional<std::string> hardware_port;
  std::vector<std::string> serial;
  std::vector<std::string> xbee;
  std::string midi = "auto";
  int baud = 115200;
  int xbee_mode = 0;
};

/// Runs until SIGINT or SIGTERM.
void serveCommand(const ServeOptions& options);

}  // namespace backline
