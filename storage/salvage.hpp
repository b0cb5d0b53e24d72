// Damage among the models and responses. They may be gigabytes, too much to check at every start, so it shows while the
// rig runs. It is noted then, and mended at the next start without going back on any save.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace backline::storage {

/// Does nothing if the disk cannot be written.
void noteDamage(const std::filesystem::path& database);
bool hasNotedDamage(const std::filesystem::path& database);
void forgetDamage(const std::filesystem::path& database);

/// The content with that hash, from the newest automatic backup that has it whole.
std::optional<std::string> assetFromBackups(const std::filesystem::path& database, const std::string& name,
                                            const std::string& hash);

struct Salvage {
  std::filesystem::path aside;    ///< The damaged file's new name.
  std::vector<std::string> lost;  ///< Assets that no backup had either.
};

/// Replaces a database, which no server may have open, with a new one that has all its records. Throws `Damaged` if
/// those cannot be read. If it throws, the database is as it was.
Salvage salvage(const std::filesystem::path& database);

}  // namespace backline::storage
