// A database that the show can go on with: it starts from a backup if the file is damaged, and read-only if the disk
// is full or cannot be written.
#pragma once

#include <mutex>
#include <optional>

#include "storage/database.hpp"

namespace backline::storage {

/// Any thread may use it; calls wait for each other.
class Store {
 public:
  /// Throws if the file is in use, is from a newer version, is somebody else's, or is in a place that is closed to us.
  Store(std::filesystem::path path, Writes seed);

  /// As they were at the start. Call it once.
  Records takeRecords() { return std::move(records_); }

  /// What had happened to the data at the start, in a sentence. Empty if nothing had.
  [[nodiscard]] const std::string& notice() const { return notice_; }

  /// Why nothing could be saved at the start.
  [[nodiscard]] const std::optional<Error>& problem() const { return problem_; }

  /// As in `Database`. If the file could not be written before, it is tried again.
  void commit(const Writes& writes);

  /// False while the records are a backup's or the seed's, for want of a database that can be read.
  bool hasFile();

  /// A damaged one comes from a backup, if any has content with that `hash`.
  std::string asset(const std::string& name, const std::string& hash = {});

 private:
  void start();
  void openOrPeek();
  void mend();
  void recover(const Error& damage);
  void startWithoutFile(const Error& cause);
  void sow();

  std::filesystem::path path_;
  Writes seed_;
  Records records_;
  std::string notice_;
  std::optional<Error> problem_;
  bool stranded_ = false;           // the records are not the file's, so it must not be written
  std::optional<FileClaim> claim_;  // outlives `database_`: closing any descriptor of a file drops SQLite's locks on it
  std::optional<Database> database_;
  std::mutex mutex_;
};

}  // namespace backline::storage
