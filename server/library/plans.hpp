// Turns a request to change the library into the writes that would do it. Nothing here changes anything.
#pragma once

#include "server/library/library.hpp"
#include "server/library/naming.hpp"

namespace backline {

constexpr size_t kMaxPresets = 20000;
constexpr size_t kMaxBanks = 5000;
constexpr size_t kMaxSetlists = 500;
constexpr size_t kMaxSetlistBanks = 250;

struct Plan {
  storage::Writes writes;
  pb::Reply reply;
};

/// Throws beyond the limit.
void requireRoom(size_t count, size_t limit, std::string_view what);

/// A new preset. Its files are taken as they are named.
Plan planPreset(const Library& library, std::string_view name_given, const pb::Patch& patch);

/// Every request but a save and those with assets. Throws if it cannot be done.
Plan planArrangement(const Library& library, const pb::Arrange& request, uint32_t current_preset);

/// Stores `patch` as `preset` or, given a name other than its own, as a new preset.
Plan planSave(const Library& library, uint32_t preset, const pb::Patch& patch, std::string_view name);

}  // namespace backline
