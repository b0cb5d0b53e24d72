// Checks a board's answer to a challenge.
#pragma once

#include "server/hardware/board_session.hpp"

namespace backline::hardware {

/// The identity of the key that the board claims, if it has one.
std::optional<std::string> claimedIdentity(const Credentials& credentials);

bool proves(const Credentials& credentials, const BoardKey& key);

}  // namespace backline::hardware
