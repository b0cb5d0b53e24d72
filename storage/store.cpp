#include "storage/store.hpp"

#include "base/names.hpp"
#include "storage/backups.hpp"

namespace backline::storage {

Store::Store(std::filesystem::path path, Writes seed) : path_(std::move(path)), seed_(std::move(seed)) {
  std::error_code absent;
  claim_.emplace(path_);
  // Starting afresh would push the backups out, one after another.
  const bool emptied = std::filesystem::file_size(path_, absent) == 0 && !automaticBackups(path_).empty();
  try {
    if (emptied) {
      throw Damaged(Fault::kStorage, "it is empty");
    }
    openOrPeek();
  } catch (const Damaged& damage) {
    recover(damage);
  }
}

void Store::open() { database_.emplace(path_, seed_); }

void Store::openOrPeek() {
  try {
    open();
    records_ = database_->load();
  } catch (const Unwritable& error) {
    notice_ = fmt::format("the rig started without being able to save: {}", error.what());
    records_ = Database::peek(path_);
    if (records_.presets.empty()) {
      for (const Write& write : seed_) {
        applyWrite(records_, write);
      }
    }
  }
}

void Store::recover(const Error& damage) {
  const std::vector<std::filesystem::path> backups = automaticBackups(path_);
  if (backups.empty() && !beginsAsSqlite(path_)) {
    throw Error(damage);  // more likely a slip in --db than damage
  }
  database_.reset();
  const std::filesystem::path aside = setAside(path_, "damaged");
  std::string source = "the factory presets, as there is no backup";
  for (const std::filesystem::path& backup : backups) {
    try {
      restore(backup, path_, "damaged");
      source = "the backup " + inQuotes(backup.string());
      break;
    } catch (const Damaged&) {
      // That one is damaged too; an older one may not be.
    }
  }
  notice_ = fmt::format("the database was damaged or missing, and has been set aside as {}; the rig started from {}",
                        inQuotes(aside.string()), source);
  claim_.emplace(path_);
  openOrPeek();
}

void Store::commit(const Writes& writes) {
  const std::lock_guard lock(mutex_);
  if (!database_) {
    open();
  }
  database_->commit(writes);
}

std::string Store::asset(const std::string& name) {
  const std::lock_guard lock(mutex_);
  return database_ ? database_->asset(name) : Database::peekAsset(path_, name);
}

}  // namespace backline::storage
