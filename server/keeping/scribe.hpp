// Takes writes to the database on a thread of its own, so that the rig never waits for the disk.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "proto/link/background.hpp"
#include "storage/records.hpp"

namespace backline {

/// Used from one Asio thread, where it also calls back.
class Scribe {
 public:
  /// Blocks until the writes are on disk, or throws.
  using Commit = std::function<void(const storage::Writes&)>;
  using OnOutcome = Background::Then;

  /// `on_outcome` hears of every commit, whoever asked for it.
  Scribe(boost::asio::io_context& io, Commit commit, OnOutcome on_outcome);

  ~Scribe() { close(); }
  Scribe(const Scribe&) = delete;
  Scribe& operator=(const Scribe&) = delete;

  /// For unsaved edits and settings: written soon, and again later if that fails. A newer one replaces an older.
  void remember(const storage::Write& write);

  /// One transaction, which first takes along all that is still to be remembered.
  void commit(const storage::Writes& writes, OnOutcome done);

  /// Waits until all is on disk, and returns what was to be remembered and could not be written. Nothing may follow.
  storage::Writes close();

 private:
  void pace();
  [[nodiscard]] storage::Writes withRemembered(const storage::Writes& writes) const;

  struct Note {
    storage::Write write;
    uint64_t number;
  };

  Commit commit_;
  OnOutcome on_outcome_;
  std::map<std::string, Note> remembered_;  // until they are known to be on disk
  uint64_t last_number_ = 0;
  bool busy_ = false;  // with a commit of its own
  Clock::time_point paid_until_;
  Timer timer_;
  std::optional<Background> background_;
};

}  // namespace backline
