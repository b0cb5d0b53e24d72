#include "storage/backups.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <tuple>

#include "base/names.hpp"
#include "storage/database.hpp"
#include "storage/migrations.hpp"
#include "storage/salvage.hpp"

namespace backline::storage {
namespace {

namespace fs = std::filesystem;

fs::path withSuffix(fs::path path, std::string_view suffix) { return path += suffix; }

void syncToDisk(const fs::path& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file || (fsync(file.get()) != 0 && errno != EINVAL)) {  // some file systems cannot
    const std::string cause = systemCause();
    throw Error(Fault::kStorage, "cannot write {}: {}; check its disk", inQuotes(path.string()), cause);
  }
}

/// A checked copy beside the place where it will go. It is deleted unless it gets there.
class Copy {
 public:
  Copy(const fs::path& from, const fs::path& to)
      : to_(fs::weakly_canonical(fs::absolute(to))), partial_(withSuffix(to_, ".partial")) {
    if (std::error_code absent; fs::equivalent(from, to, absent)) {
      throw Error(Fault::kFile, "{} is the database itself; name another file", inQuotes(to.string()));
    }
    Sqlite source(from, Access::kReadOnly);
    if (schemaVersion(source) == 0) {
      throw Damaged(Fault::kStorage, "{} is empty, and not a Backline database", inQuotes(from.string()));
    }
    // It holds the keys of paired hardware, so only its owner may read it.
    if (!Descriptor(open(partial_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, S_IRUSR | S_IWUSR))) {
      const std::string cause = systemCause();
      throw Unwritable(Fault::kFile, "cannot write {}: {}; check the folder", inQuotes(to.string()), cause);
    }
    try {
      source.run("VACUUM INTO ?", {partial_.native()});  // reads every page, so damage shows here
      syncToDisk(partial_);
    } catch (const Unwritable&) {
      unlink(partial_.c_str());
      // SQLite takes a page number that is far too large for a full disk.
      if (source.number("SELECT count(*) FROM pragma_quick_check WHERE quick_check != 'ok'") > 0) {
        throw Damaged(Fault::kStorage, "{} is damaged; use another copy", inQuotes(from.string()));
      }
      throw Unwritable(Fault::kStorage, "cannot write {}; check that its disk has room", inQuotes(to.string()));
    } catch (...) {
      unlink(partial_.c_str());
      throw;
    }
  }

  ~Copy() { unlink(partial_.c_str()); }
  Copy(const Copy&) = delete;
  Copy& operator=(const Copy&) = delete;

  /// For root, who may be restoring the database of a service. Others have no such right, and keep the copy.
  void giveToOwnerOf(const fs::path& path) const {
    if (struct stat owner{}; geteuid() == 0 && stat(path.c_str(), &owner) == 0) {
      std::ignore = lchown(partial_.c_str(), owner.st_uid, owner.st_gid);  // some file systems have no owners
    }
  }

  void putInPlace() const {
    fs::rename(partial_, to_);
    syncToDisk(to_.parent_path());
  }

 private:
  fs::path to_;
  fs::path partial_;
};

/// As after a first start on a full disk.
bool isBlank(const fs::path& database) {
  Sqlite sql(database, Access::kReadOnly);
  return schemaVersion(sql) == 0;
}

fs::path backupFolder(const fs::path& database) { return withSuffix(database, ".backups"); }

}  // namespace

void backUp(const fs::path& database, const fs::path& to) {
  std::optional<FileClaim> claim;  // a running server's database is no place for a backup
  if (std::error_code absent; fs::exists(to) && !fs::equivalent(database, to, absent) && !fs::is_empty(to)) {
    if (!beginsAsSqlite(to)) {
      throw Error(Fault::kFile, "{} exists and is not a backup; name another file", inQuotes(to.string()));
    }
    claim.emplace(to);
  }
  Copy(database, to).putInPlace();
}

bool beginsAsSqlite(const fs::path& path) {
  std::string start(6, '\0');
  std::ifstream(path).read(start.data(), static_cast<std::streamsize>(start.size()));
  return start == "SQLite";
}

void backUpAutomatically(const fs::path& database) {
  if (hasNotedDamage(database)) {  // copies of it would push the sound ones out
    throw Damaged(Fault::kStorage, "a model or a response in the database is damaged; restart the rig to mend it");
  }
  try {
    if (automaticBackups(database).empty() && isBlank(database)) {
      return;
    }
    addAutomaticBackup(database, database);
  } catch (const Damaged&) {
    noteDamage(database);
    throw Damaged(Fault::kStorage, "the database is damaged; restart the rig to mend it");
  }
  const std::vector<fs::path> backups = automaticBackups(database);
  for (size_t index = kAutomaticBackups; index < backups.size(); ++index) {
    fs::remove(backups[index]);
  }
}

// They are numbered and not dated, since a small board starts with its clock wrong.
fs::path addAutomaticBackup(const fs::path& database, const fs::path& from) {
  const std::vector<fs::path> older = automaticBackups(database);
  std::error_code ignored;  // the copy names the cause
  fs::create_directories(backupFolder(database), ignored);
  const uint64_t number = older.empty() ? 1 : std::stoull(older.front().stem()) + 1;
  fs::path backup = backupFolder(database) / fmt::format("{:010}.db", number);
  backUp(from, backup);
  return backup;
}

std::vector<fs::path> automaticBackups(const fs::path& database) {
  std::vector<fs::path> backups;
  std::error_code absent;
  for (const fs::path& path : fs::directory_iterator(backupFolder(database), absent)) {
    const std::string stem = path.stem();
    if (path.extension() == ".db" && stem.size() == 10 && stem.find_first_not_of("0123456789") == std::string::npos) {
      backups.push_back(path);
    }
  }
  std::sort(backups.rbegin(), backups.rend());
  return backups;
}

fs::path restore(const fs::path& backup, const fs::path& database, const char* reason) {
  std::optional<FileClaim> claim;
  if (fs::exists(database)) {
    claim.emplace(database);
  }
  fs::create_directories(fs::absolute(database).parent_path());
  const Copy copy(backup, database);
  copy.giveToOwnerOf(claim ? database : fs::absolute(database).parent_path());
  fs::path old = claim ? setAside(database, reason) : "";
  fs::remove(withSuffix(database, "-wal"));  // a log without its database would be played into this one
  copy.putInPlace();
  return old;
}

fs::path setAside(const fs::path& database, const char* reason) {
  const fs::path real = fs::weakly_canonical(database);
  fs::path aside;
  for (int number = 1; aside.empty() || fs::exists(aside); ++number) {
    aside = withSuffix(real, fmt::format(".{}-{}", reason, number));
  }
  std::error_code failure;
  if (fs::rename(real, aside, failure); failure) {
    throw Unwritable(Fault::kStorage, "cannot rename {}: {}; check that its disk can be written",
                     inQuotes(real.string()), failure.message());
  }
  forgetDamage(database);
  std::error_code absent;
  fs::rename(withSuffix(real, "-wal"), withSuffix(aside, "-wal"), absent);
  fs::remove(withSuffix(real, "-shm"), absent);
  return aside;
}

}  // namespace backline::storage
