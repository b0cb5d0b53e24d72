// Takes the automatic backups: at the start, soon after the library changes, and at the end.
#pragma once

#include <filesystem>

#include "proto/link/background.hpp"
#include "server/keeping/bulletin.hpp"

namespace backline {

class Archivist {
 public:
  Archivist(boost::asio::io_context& io, std::filesystem::path database, Bulletin& bulletin);

  /// Takes a last one if it is due, which may take long.
  ~Archivist();
  Archivist(const Archivist&) = delete;
  Archivist& operator=(const Archivist&) = delete;

  void noteChange();

 private:
  void backUp();
  void schedule();

  std::filesystem::path database_;
  Bulletin& bulletin_;
  bool due_ = true;
  bool waiting_ = false;
  Clock::duration rest_{};
  Timer timer_;
  Background background_;
};

}  // namespace backline
