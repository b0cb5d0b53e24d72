// Relative moves, which a client turns into absolute requests so that a repeated request does no harm.
#pragma once

#include <algorithm>

#include "proto/schema/state.pb.h"

namespace backline {

/// The next or the previous place in the setlist, going round at its ends.
inline uint32_t neighbouringPlace(const pb::Position& position, bool up) {
  const uint32_t places = std::max(position.places(), 1U);
  return (position.place() + (up ? 0 : 2 * places - 2)) % places + 1;
}

}  // namespace backline
