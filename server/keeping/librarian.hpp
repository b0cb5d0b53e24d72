// Changes that must be on disk before they count. They go one at a time, while the show goes on around them.
#pragma once

#include "server/keeping/job_line.hpp"
#include "server/keeping/scribe.hpp"
#include "server/library/plans.hpp"
#include "server/rig/rig.hpp"

namespace backline {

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
  /// `take` is for a save.
  void enqueue(std::function<Plan()> plan, std::optional<Rig::Take> take, Respond respond);
  void commit(const Plan& plan, const std::optional<Rig::Take>& take, const Respond& finish);

  Rig& rig_;
  Scribe& scribe_;
  Task on_stored_;
  JobLine jobs_;
};

}  // namespace backline
