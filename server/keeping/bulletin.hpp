// What clients and the log are told about the disk and the data on it.
#pragma once

#include <map>
#include <optional>

#include "base/error.hpp"
#include "server/rig/rig.hpp"

namespace backline {

class Bulletin {
 public:
  /// Clients see one notice: that of the first topic that has any.
  enum class Topic { kMissingFile, kStart, kBackup };

  explicit Bulletin(Rig& rig) : rig_(rig) {}

  /// An empty notice takes the topic's last one down.
  void post(Topic topic, const std::string& notice);

  /// The outcome of the last write.
  void noteSaving(const std::optional<Error>& failure);

 private:
  void report();

  Rig& rig_;
  std::map<Topic, std::string> notices_;
  std::string problem_;
};

}  // namespace backline
