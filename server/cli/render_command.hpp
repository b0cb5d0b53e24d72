// `backline render`: plays a recording through the rig, into a file.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace backline {

struct RenderOptions {
  std::string input;
  std::string output;
  std::optional<std::string> chain;
  std::optional<std::string> preset;  ///< A name or a file.
  std::string database;               ///< Where names are looked up. Empty for the usual one, if it exists.
  std::string block = "64";
  std::string tail = "0";
  std::vector<std::string> cues;  ///< "SECONDS COMMAND"
};

void renderCommand(const RenderOptions& options);

}  // namespace backline
