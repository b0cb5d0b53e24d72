// The database's schema, as the steps that lead to it.
#pragma once

#include <span>

#include "storage/sqlite.hpp"

namespace backline::storage {

/// Step N takes a database from version N to N + 1. A step that has been released never changes: add another.
std::span<const char* const> schemaSteps();

/// 0 for an empty file. Throws for another program's database, or one that is newer than `steps` lead to.
size_t schemaVersion(Sqlite& sql, std::span<const char* const> steps = schemaSteps());

/// Takes the steps that are missing. Call it within a transaction.
void migrate(Sqlite& sql, std::span<const char* const> steps = schemaSteps());

}  // namespace backline::storage
