// `backline serve`, and the commands that list what it could use and where it runs: `devices` and `rigs`.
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

/// The usual one if none is `chosen`.
std::filesystem::path databasePath(const std::string& chosen);

/// Runs until SIGINT or SIGTERM.
void serveCommand(const ServeOptions& options);

void rigsCommand();
void devicesCommand(bool json);

}  // namespace backline
