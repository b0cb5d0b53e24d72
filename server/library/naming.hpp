// What a preset, a bank, a setlist or a file may be called.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace backline {

constexpr size_t kMaxNameCharacters = 64;

/// `name` without the space around it. Throws if it is empty, too long or has a control character.
std::string checkedName(std::string_view name);

/// `stem` and `suffix` as one name, with " 2", " 3" and so on between them until it is not `taken`.
std::string freeName(std::string stem, std::string_view suffix, size_t most_characters,
                     const std::function<bool(const std::string&)>& taken);

}  // namespace backline
