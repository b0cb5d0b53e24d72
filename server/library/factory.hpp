// The presets and banks that a new rig starts with.
#pragma once

#include "storage/records.hpp"

namespace backline {

storage::Writes factoryWrites();

storage::Records factoryRecords();

}  // namespace backline
