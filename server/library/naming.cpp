#include "server/library/naming.hpp"

#include <algorithm>

#include "base/names.hpp"
#include "base/text.hpp"

namespace backline {
namespace {

bool startsCharacter(char byte) { return (static_cast<uint8_t>(byte) & 0xC0U) != 0x80; }

size_t characters(std::string_view text) {
  return static_cast<size_t>(std::count_if(text.begin(), text.end(), startsCharacter));
}

}  // namespace

std::string freeName(std::string stem, std::string_view suffix, size_t most_characters,
                     const std::function<bool(const std::string&)>& taken) {
  for (int number = 1;; ++number) {
    const std::string ending = number == 1 ? std::string(suffix) : fmt::format(" {}{}", number, suffix);
    while (characters(stem) + characters(ending) > most_characters || !isUtf8(stem)) {
      stem.pop_back();
    }
    if (!taken(stem + ending)) {
      return stem + ending;
    }
  }
}

std::string checkedName(std::string_view name) {
  name = trimmed(name);
  if (name.empty()) {
    throw Error(Fault::kMalformed, "a name cannot be empty");
  }
  if (characters(name) > kMaxNameCharacters) {
    throw Error(Fault::kTooLarge, "a name may have {} characters, and this one has {}", kMaxNameCharacters,
                characters(name));
  }
  if (printable(name) != name) {
    throw Error(Fault::kMalformed, "the name {} has a line break or another control character; remove it",
                inQuotes(name));
  }
  return std::string(name);
}

}  // namespace backline
