// Where in the library the buttons point.
#pragma once

#include "server/library/library.hpp"

namespace backline {

/// The valid position nearest to `wanted`, with its names filled in. It stays with the bank if that is still in the
/// setlist, or else with the place; the preset is never changed.
pb::Position locate(const Library& library, const pb::Position& wanted);

/// Where a choice of preset, slot, bank, place or setlist leads. Throws if it leads nowhere.
pb::Position moved(const Library& library, pb::Position position, const pb::Perform& choice);

}  // namespace backline
