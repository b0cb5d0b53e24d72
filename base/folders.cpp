#include "base/folders.hpp"

#include <cstdlib>

namespace backline {
namespace {

std::filesystem::path userFolder(const char* variable, const char* below_home) {
  const std::filesystem::path chosen = environment(variable);
  return (chosen.empty() ? std::filesystem::path(environment("HOME")) / below_home : chosen) / "backline";
}

}  // namespace

std::string environment(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing here changes the environment
  return value ? value : "";
}

std::filesystem::path dataFolder() { return userFolder("XDG_DATA_HOME", ".local/share"); }

std::filesystem::path configFolder() { return userFolder("XDG_CONFIG_HOME", ".config"); }

std::filesystem::path cacheFolder() { return userFolder("XDG_CACHE_HOME", ".cache"); }

}  // namespace backline
