// `backline ctl`: all that the protocol can do, from a shell.
#pragma once

#include <string>
#include <vector>

namespace backline {

struct CtlOptions {
  std::string server = "127.0.0.1";
  std::string serial;
  std::string xbee;
  int baud = 115200;
  std::string code;  ///< A pairing code.
  std::vector<std::string> words;
};

void ctlCommand(const CtlOptions& options);

/// Every command, one to a line.
std::string ctlHelp();

}  // namespace backline
