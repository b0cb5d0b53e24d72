// The command line of `backline-controller`.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace backline::controller {

struct Options {
  std::string server;
  std::string serial;
  std::string xbee;
  int baud = 115200;
  std::optional<int> web_port;
  std::string listen;
  std::vector<std::string> host_names;
  bool invite = false;
  bool window = false;
  bool full_screen = false;
  int width = 1180;
  int height = 760;
  int scale_percent = 100;
  std::string controls_file;
  bool help = false;
  bool version = false;
};

/// `words` come after the program's name. Throws for any that make no sense.
Options parseOptions(std::span<const std::string_view> words);

std::string usage();

}  // namespace backline::controller
