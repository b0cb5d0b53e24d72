// Requests that take a while, and must go one at a time: each starts when the one before it has been answered.
#pragma once

#include <deque>
#include <functional>

#include "proto/schema/control.pb.h"

namespace backline {

/// Called once with a request's outcome, at once or later.
using Respond = std::function<void(const pb::Reply&)>;

inline void ignoreReply(const pb::Reply& /*reply*/) {}

class JobLine {
 public:
  /// It either throws, which answers it, or calls `finish` once.
  using Job = std::function<void(const Respond& finish)>;

  void add(Job job, Respond respond);

  /// With the one that is under way.
  [[nodiscard]] size_t length() const { return waiting_.size(); }

 private:
  void start();
  void finish(const pb::Reply& reply);

  std::deque<std::pair<Job, Respond>> waiting_;
};

}  // namespace backline
