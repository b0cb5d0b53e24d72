// Turns a request to change the library into the writes that would do it. Nothing here changes anything.
#pragma once

#include "server/library/library.hpp"

namespace backline {

constexpr size_t kMaxNameCharacters = 64;
constexpr size_t kMaxPresets = 20000;
constexpr size_t kMaxBanks = 5000;
constexpr size_t kMaxSetlists = 500;
constexpr size_t kMaxSetlistBanks = 250;

struct Plan {
  storage::Writes writes;
  pb::Reply reply;
};

/// `name` without the space around it. Throws if it is empty, too long or has a control character.
std::string checkedName(std::string_view name);

/// Every request but a save. Throws if it cannot be done.
Plan planArrangement(const Library& library, const pb::Arrange& request, uint32_t current_preset);

/// Stores `patch` as `preset` or, given a name other than its own, as a new preset.
Plan planSave(const Library& library, uint32_t preset, const pb::Patch& patch, std::string_view name);

}  // namespace backline
