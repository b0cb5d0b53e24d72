// Whole copies of a database: the user's, and the automatic ones that a damaged database is replaced from.
#pragma once

#include <filesystem>
#include <vector>

namespace backline::storage {

constexpr size_t kAutomaticBackups = 5;

/// Copies a database, which may be in use, into one file. A file at `to` is replaced only by a whole copy on disk.
void backUp(const std::filesystem::path& database, const std::filesystem::path& to);

bool beginsAsSqlite(const std::filesystem::path& path);

/// Adds one to the folder beside the database, and deletes the oldest beyond kAutomaticBackups. Throws `Damaged`, and
/// keeps them all, once the database is known to be damaged.
void backUpAutomatically(const std::filesystem::path& database);

/// Adds a copy of `from` to them, whatever state the database is in, and returns it. It deletes none.
std::filesystem::path addAutomaticBackup(const std::filesystem::path& database, const std::filesystem::path& from);

/// The newest first.
std::vector<std::filesystem::path> automaticBackups(const std::filesystem::path& database);

/// Checks `backup` and makes it the database, which no server may have open. Whatever was there is set aside under a
/// name with `reason` in it, which is returned; empty if there was nothing.
std::filesystem::path restore(const std::filesystem::path& backup, const std::filesystem::path& database,
                              const char* reason);

/// Renames a database and its log, and returns its new name. Nothing is overwritten.
std::filesystem::path setAside(const std::filesystem::path& database, const char* reason);

}  // namespace backline::storage
