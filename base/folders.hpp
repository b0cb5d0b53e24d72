// Where Backline keeps a user's files, by the XDG conventions.
#pragma once

#include <filesystem>
#include <string>

namespace backline {

/// Empty if the variable is not set.
std::string environment(const char* name);

std::filesystem::path dataFolder();
std::filesystem::path configFolder();
std::filesystem::path cacheFolder();

}  // namespace backline
