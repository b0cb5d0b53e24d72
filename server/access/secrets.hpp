// Pairing codes and tokens, made and compared with libsodium.
#pragma once

#include <string>
#include <string_view>

namespace backline {

/// Eight digits.
std::string newPairingCode();

/// 256 random bits, in hex.
std::string newToken();

/// What is stored in place of a token, so that a copy of the database lets nobody in.
std::string tokenHash(std::string_view token);

/// Takes the same time wherever the two differ.
bool sameSecret(std::string_view a, std::string_view b);

}  // namespace backline
