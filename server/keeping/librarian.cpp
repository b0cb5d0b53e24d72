#include "server/keeping/librarian.hpp"

#include "proto/state/protocol.hpp"
#include "server/patch/bindings.hpp"

namespace backline {

void Librarian::arrange(const pb::Arrange& request, Respond respond) {
  if (request.has_save()) {
    Rig::Take take = rig_.take(request.save().preset());
    auto plan = [this, take, name = request.save().name()] {
      return planSave(rig_.library(), take.preset, take.heard, name);
    };
    enqueue({std::move(plan), std::move(respond), std::move(take)});
  } else {
    store([this, request] { return planArrangement(rig_.library(), request, rig_.state().position().preset()); },
          std::move(respond));
  }
}

void Librarian::bind(const pb::Binding& binding, Respond respond) {
  auto plan = [this, checked = checkedBinding(binding, nullptr)] {
    auto chosen = rig_.library().setting<pb::Bindings>(setting::kBindings);
    putBinding(*chosen.mutable_bindings(), checked);
    return Plan{{storage::PutSetting{setting::kBindings, chosen.SerializeAsString()}}};
  };
  store(std::move(plan), std::move(respond));
}

void Librarian::store(std::function<Plan()> plan, Respond respond) { enqueue({std::move(plan), std::move(respond)}); }

void Librarian::enqueue(Job job) {
  if (jobs_.size() >= kMaxWaitingChanges) {
    throw Error(Fault::kBusy, "{} changes are waiting for the disk; try again in a moment", jobs_.size());
  }
  jobs_.push_back(std::move(job));
  if (jobs_.size() == 1) {
    start();
  }
}

// NOLINTBEGIN(misc-no-recursion): bounded by the length of the queue.
void Librarian::start() {
  Plan plan;
  try {
    plan = jobs_.front().plan();
  } catch (const Error& error) {
    finish(failureReply(error));
    return;
  } catch (const std::exception& error) {
    finish(failureReply(Error(Fault::kInternal, "nothing was saved: {}", error.what())));
    return;
  }
  if (plan.writes.empty()) {
    finish(plan.reply);
    return;
  }
  const auto* deletion = std::get_if<storage::DeletePreset>(&plan.writes.back());
  rig_.doom(deletion ? deletion->id : 0);
  scribe_.commit(plan.writes, [this, plan](const std::optional<Error>& failure) {
    rig_.doom(0);
    if (failure) {
      finish(failureReply(Error(failure->fault(), "nothing was saved: {}", failure->what())));
      return;
    }
    apply(plan);
    on_stored_();
    // What follows from the change, such as a new current preset, is on disk before the answer too.
    scribe_.commit({}, [this, reply = plan.reply](const std::optional<Error>& /*retried_later*/) { finish(reply); });
  });
}

void Librarian::finish(const pb::Reply& reply) {
  const Respond respond = std::move(jobs_.front().respond);
  respond(reply);
  jobs_.pop_front();
  if (!jobs_.empty()) {
    start();
  }
}
// NOLINTEND(misc-no-recursion)

void Librarian::apply(const Plan& plan) {
  if (const std::optional<Rig::Take>& take = jobs_.front().take) {
    rig_.applySaved(plan.writes, *take, plan.reply.made().id());
  } else {
    rig_.applyStored(plan.writes);
  }
}

}  // namespace backline
