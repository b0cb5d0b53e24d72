// Changes that must be on disk before they count. They go one at a time, while the show goes on around them.
#pragma once

#include <deque>

#include "server/keeping/scribe.hpp"
#include "server/library/plans.hpp"
#include "server/rig/rig.hpp"

namespace backline {

/// Called once with a request's outcome, at once or later.
using Respond = std::function<void(const pb::Reply&)>;

inline void ignoreReply(const pb::Reply& /*reply*/) {}

constexpr size_t kMaxWaitingChanges = 64;

class Librarian {
 public:
  /// `on_stored` is called after every change.
  Librarian(Rig& rig, Scribe& scribe, Task on_stored) : rig_(rig), scribe_(scribe), on_stored_(std::move(on_stored)) {}

  /// These throw only if the request cannot even join the queue.
  void arrange(const pb::Arrange& request, Respond respond);
  void bind(const pb::Binding& binding, Respond respond);

  /// `plan` is called when its turn comes, so that it sees all earlier changes. It may throw.
  void store(std::function<Plan()> plan, Respond respond);

 private:
  struct Job {
    std::function<Plan()> plan;
    Respond respond;
    std::optional<Rig::Take> take;  // for a save
  };

  void enqueue(Job job);
  void start();
  void apply(const Plan& plan);
  void finish(const pb::Reply& reply);

  Rig& rig_;
  Scribe& scribe_;
  Task on_stored_;
  std::deque<Job> jobs_;  // the first is under way
};

}  // namespace backline
