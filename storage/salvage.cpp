#include "storage/salvage.hpp"

#include <fstream>

#include "storage/backups.hpp"
#include "storage/content.hpp"
#include "storage/database.hpp"

namespace backline::storage {
namespace {

std::filesystem::path damageNote(std::filesystem::path database) { return database += ".to-mend"; }

std::optional<std::string> soundAsset(const std::filesystem::path& file, const std::string& name,
                                      const std::string& hash) {
  try {
    std::string content = Database::peekAsset(file, name);
    return contentHash(content) == hash ? std::optional(std::move(content)) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

/// Where the new database is put together. It is deleted afterwards.
struct Draft {
  explicit Draft(std::filesystem::path database) : folder(std::move(database += ".mending")) {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
  }
  ~Draft() {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  std::filesystem::path folder;
  std::filesystem::path file = folder / "draft.db";
};

}  // namespace

void noteDamage(const std::filesystem::path& database) { std::ofstream(damageNote(database)).close(); }

bool hasNotedDamage(const std::filesystem::path& database) {
  std::error_code absent;
  return std::filesystem::exists(damageNote(database), absent);
}

void forgetDamage(const std::filesystem::path& database) {
  std::error_code absent;
  std::filesystem::remove(damageNote(database), absent);
}

std::optional<std::string> assetFromBackups(const std::filesystem::path& database, const std::string& name,
                                            const std::string& hash) {
  for (const std::filesystem::path& backup : automaticBackups(database)) {
    if (std::optional<std::string> content = soundAsset(backup, name, hash)) {
      return content;
    }
  }
  return std::nullopt;
}

Salvage salvage(const std::filesystem::path& database) {
  const Records records = Database::peek(database);
  if (records.presets.empty()) {
    throw Damaged(Fault::kStorage, "it has no presets");
  }
  Salvage result;
  const Draft draft(database);
  {
    const FileClaim claim(draft.file);  // which only its owner may read
    Database fresh(draft.file, writesOf(records));
    for (const auto& [hash, asset] : records.assets) {
      std::optional<std::string> content = soundAsset(database, asset.name(), hash);
      if (content || (content = assetFromBackups(database, asset.name(), hash))) {
        fresh.commit({PutAsset{asset, std::make_shared<const std::string>(std::move(*content))}});
      } else {
        result.lost.push_back(asset.name());
      }
    }
  }
  // A power cut in the middle of the exchange leaves no database, and the next start then takes the latest backup.
  const std::filesystem::path backup = addAutomaticBackup(database, draft.file);
  std::filesystem::remove(draft.file);  // which makes room for the next copy
  result.aside = restore(backup, database, "damaged");
  return result;
}

}  // namespace backline::storage
