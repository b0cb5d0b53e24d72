// The list of clients and hardware that the rig shows: those that are here, and those that are paired and away.
#pragma once

#include <map>

#include "proto/link/event_loop.hpp"
#include "proto/link/message_link.hpp"
#include "server/rig/rig.hpp"

namespace backline {

/// It tells the rig a little later, so it may be called while the rig is publishing, and so that clients which come and
/// go quickly do not keep the rig busy telling everybody.
class Roster {
 public:
  Roster(boost::asio::io_context& io, Rig& rig) : rig_(rig), timer_(io) { report(); }

  /// `key` is the caller's own, and unique.
  void put(const std::string& key, const pb::Device& device);
  void erase(const std::string& key);

  [[nodiscard]] pb::Devices list() const;

  /// Tells the rig now.
  void report();

 private:
  void reportSoon();

  Rig& rig_;
  std::map<std::string, pb::Device> present_;
  Timer timer_;
  bool due_ = false;
};

/// For `pb::Device::link`.
std::string mediumName(LinkInfo::Medium medium);

}  // namespace backline
