// Naming a file by what is in it, and carrying it in text.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace backline::storage {

/// SHA-256, in hex.
std::string contentHash(std::string_view bytes);

std::string toHex(std::string_view bytes);

std::string toBase64(std::string_view bytes);

/// Nothing if `text` is not Base64.
std::optional<std::string> fromBase64(std::string_view text);

}  // namespace backline::storage
