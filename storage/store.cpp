#include "storage/store.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/names.hpp"
#include "storage/backups.hpp"
#include "storage/salvage.hpp"

namespace backline::storage {
namespace {

constexpr const char* kWithoutBackup = "the factory presets, as there is no backup";

/// Gives `use` each automatic backup, the newest first, until one is not damaged. Returns what to call that one.
std::string useSoundBackup(const std::filesystem::path& database,
                           const std::function<void(const std::filesystem::path&)>& use) {
  for (const std::filesystem::path& backup : automaticBackups(database)) {
    try {
      use(backup);
      return "the backup " + inQuotes(backup.string());
    } catch (const Damaged&) {
      // An older one may not be.
    }
  }
  return kWithoutBackup;
}

}  // namespace

Store::Store(std::filesystem::path path, Writes seed) : path_(std::move(path)), seed_(std::move(seed)) {
  try {
    start();
  } catch (const Unwritable& cause) {
    startWithoutFile(cause);
  }
}

void Store::start() {
  claim_.emplace(path_);
  try {
    if (std::error_code absent; std::filesystem::file_size(path_, absent) == 0) {
      if (!automaticBackups(path_).empty()) {  // starting afresh would push them out, one after another
        throw Damaged(Fault::kStorage, "it is empty");
      }
      forgetDamage(path_);
    }
    if (hasNotedDamage(path_)) {
      mend();
    }
    openOrPeek();
  } catch (const Damaged& damage) {
    recover(damage);
  }
}

void Store::openOrPeek() {
  try {
    records_ = database_.emplace(path_, seed_).load();
  } catch (const Unwritable& error) {
    problem_ = error;
    records_ = Database::peek(path_);
    sow();
  }
}

void Store::sow() {
  if (records_.presets.empty()) {
    for (const Write& write : seed_) {
      applyWrite(records_, write);
    }
  }
}

void Store::mend() {
  claim_.reset();
  try {
    Salvage mended = salvage(path_);
    notice_ = fmt::format("the database was damaged, and has been rebuilt with every preset; the old one is kept as {}",
                          inQuotes(mended.aside.string()));
    if (!mended.lost.empty()) {
      std::transform(mended.lost.begin(), mended.lost.end(), mended.lost.begin(), inQuotes);
      notice_ += fmt::format("; upload {} again", fmt::join(mended.lost, ", "));
    }
  } catch (const Damaged&) {
    throw;
  } catch (const Error& error) {
    notice_ = fmt::format("the database is damaged, and could not be mended: {}", error.what());
  }
  claim_.emplace(path_);
}

void Store::recover(const Error& damage) {
  if (automaticBackups(path_).empty() && !beginsAsSqlite(path_)) {
    throw Error(damage);  // more likely a slip in --db than damage
  }
  database_.reset();
  const std::filesystem::path aside = setAside(path_, "damaged");
  const std::string source =
      useSoundBackup(path_, [this](const std::filesystem::path& backup) { restore(backup, path_, "damaged"); });
  notice_ = fmt::format("the database was damaged or missing, and has been set aside as {}; the rig started from {}",
                        inQuotes(aside.string()), source);
  claim_.emplace(path_);
  openOrPeek();
}

/// The file is damaged or missing, and the disk will not take another.
void Store::startWithoutFile(const Error& cause) {
  problem_ = cause;
  database_.reset();
  claim_.reset();
  std::error_code absent;
  stranded_ = std::filesystem::exists(path_, absent) || !automaticBackups(path_).empty();
  if (stranded_) {
    notice_ = "the database is damaged or missing, and its disk cannot be written; the rig started from " +
              useSoundBackup(path_, [this](const std::filesystem::path& backup) { records_ = Database::peek(backup); });
  }
  sow();
}

void Store::commit(const Writes& writes) {
  const std::lock_guard lock(mutex_);
  // A file that has turned up since the start, on a disk that was mounted late, has other presets under our ids.
  if (std::error_code absent; stranded_ || (!claim_ && std::filesystem::exists(path_, absent))) {
    throw Error(Fault::kStorage, "the rig started without its database {}; restart it once the disk can be written",
                inQuotes(path_.string()));
  }
  if (!claim_) {
    claim_.emplace(path_);
  }
  if (!database_) {
    database_.emplace(path_, seed_);
  }
  database_->commit(writes);
}

bool Store::hasFile() {
  const std::lock_guard lock(mutex_);
  return claim_.has_value();
}

std::string Store::asset(const std::string& name, const std::string& hash) {
  try {
    const std::lock_guard lock(mutex_);
    if (stranded_) {
      throw Damaged(Fault::kStorage, "no backup has it whole");
    }
    return database_ ? database_->asset(name) : Database::peekAsset(path_, name);
  } catch (const Damaged&) {
    noteDamage(path_);
    if (std::optional<std::string> content = assetFromBackups(path_, name, hash)) {
      return std::move(*content);
    }
    throw;
  }
}

}  // namespace backline::storage
