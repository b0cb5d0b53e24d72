// A database that the show can go on with: it starts from a backup if the file is damaged, and read-only if the disk
// is full or cannot be written.
#pragma once

#include <mutex>

#include "storage/database.hpp"

namespace backline::storage {

/// Any thread may use it; calls wait for each other.
class Store {
 public:
  /// Throws if the file is in use, is from a newer version, is somebody else's, or cannot be made.
  Store(std::filesystem::path path, Writes seed);

  /// As they were at the start. Call it once.
  Records takeRecords() { return std::move(records_); }

  /// What was wrong at the start, in a sentence. Empty if nothing was.
  [[nodiscard]] const std::string& notice() const { return notice_; }

  /// As in `Database`. If the file could not be written before, it is tried again.
  void commit(const Writes& writes);
  std::string asset(const std::string& name);

 private:
  void open();
  void openOrPeek();
  void recover(const Error& damage);

  std::filesystem::path path_;
  Writes seed_;
  Records records_;
  std::string notice_;
  std::optional<FileClaim> claim_;  // outlives `database_`: closing any descriptor of a file drops SQLite's locks on it
  std::optional<Database> database_;
  std::mutex mutex_;
};

}  // namespace backline::storage
