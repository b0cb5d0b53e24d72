// What `--db` means, for every command that takes it.
#pragma once

#include "base/folders.hpp"

namespace backline {

/// The usual one if none is `chosen`.
inline std::filesystem::path databasePath(const std::string& chosen) {
  return chosen.empty() ? dataFolder() / "backline.db" : std::filesystem::path(chosen);
}

}  // namespace backline
