// What `--json` prints: keys in the order given, and indented.
#pragma once

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace backline {

using Json = nlohmann::ordered_json;

inline void printJson(const Json& json) { fmt::print("{}\n", json.dump(2)); }

}  // namespace backline
