// The rig's records in an SQLite file.
#pragma once

#include "base/descriptor.hpp"
#include "storage/records.hpp"
#include "storage/sqlite.hpp"

namespace backline::storage {

/// Keeps other servers away from a file for as long as it lives. It ends with the process, however that ends.
class FileClaim {
 public:
  /// Creates the file, readable by its owner alone, and its folder. Throws `Unwritable` if their disk is to blame.
  explicit FileClaim(const std::filesystem::path& path);

 private:
  Descriptor descriptor_;
};

/// For one thread at a time.
class Database {
 public:
  /// Opens, checks and upgrades the file. A new one starts with `seed`, in the same transaction as its tables.
  Database(const std::filesystem::path& path, const Writes& seed);

  /// Checks and reads without changing the file, so a server may be running on it.
  static Records peek(const std::filesystem::path& path);
  static std::string peekAsset(const std::filesystem::path& path, const std::string& name);

  Records load();

  /// The asset's content.
  std::string asset(const std::string& name);

  /// When it returns, all of `writes` would survive a power cut. If it throws, none has happened.
  void commit(const Writes& writes);

 private:
  Sqlite sql_;
};

}  // namespace backline::storage
