#include "server/hardware/keys.hpp"

#include <fmt/format.h>

#include <bit>

#include "base/text.hpp"

namespace backline::hardware {
namespace {

std::string identityFor(const frames::KeyName& name) { return fmt::format("key:{:02X}", fmt::join(name, "")); }

}  // namespace

BoardKey parseBoardKey(std::string_view text) {
  text = trimmed(text);
  frames::Key key{};
  if (!frames::parseKey(text.data(), text.size(), key)) {
    throw Error(Fault::kMalformed,
                "a board's key is 32 hex digits, not all F; copy it from backline-board --write-image");
  }
  return std::bit_cast<BoardKey>(key);
}

std::string identityOf(const BoardKey& key) { return identityFor(frames::nameOf(std::bit_cast<frames::Key>(key))); }

std::optional<std::string> claimedIdentity(const Credentials& credentials) {
  if (std::bit_cast<uint32_t>(credentials.key_name) == 0) {
    return std::nullopt;
  }
  return identityFor(credentials.key_name);
}

bool proves(const Credentials& credentials, const BoardKey& key) {
  // One comparison of whole words, whose time tells nothing of where they differ.
  const frames::Word expected = frames::proofOf(std::bit_cast<frames::Key>(key), credentials.nonce);
  return std::bit_cast<uint64_t>(expected) == std::bit_cast<uint64_t>(credentials.proof);
}

}  // namespace backline::hardware
