// `backline serve` and `backline devices`.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace backline {

struct ServeOptions {
  std::string database;  ///< Empty for the usual one.
  std::optional<std::string> audio;
  std::optional<std::string> output;
  std::optional<std::string> channel;
  std::optional<std::string> rate;
  std::optional<std::string> buffer;
  std::string input;
  std::string listen = "0.0.0.0";
  std::string port = "7340";
  std::optional<std::string> hardware_port;
  std::vector<std::string> serial;
  std::vector<std::string> xbee;
  std::string midi = "auto";
  int baud = 115200;
  int xbee_mode = 0;
};

std::filesystem::path defaultDatabase();

/// Runs until SIGINT or SIGTERM.
void serveCommand(const ServeOptions& options);

void devicesCommand(bool json);

}  // namespace backline
