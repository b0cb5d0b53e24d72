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
    enqueue(std::move(plan), std::move(take), std::move(respond));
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

void Librarian::store(std::function<Plan()> plan, Respond respond) { enqueue(std::move(plan), {}, std::move(respond)); }

void Librarian::enqueue(std::function<Plan()> plan, std::optional<Rig::Take> take, Respond respond) {
  if (jobs_.length() >= kMaxWaitingChanges) {
    throw Error(Fault::kBusy, "{} changes are waiting for the disk; try again in a moment", jobs_.length());
  }
  jobs_.add(
      [this, plan = std::move(plan), take = std::move(take)](const Respond& finish) { commit(plan(), take, finish); },
      std::move(respond));
}

void Librarian::commit(const Plan& plan, const std::optional<Rig::Take>& take, const Respond& finish) {
  if (plan.writes.empty()) {
    finish(plan.reply);
    return;
  }
  const auto* deletion = std::get_if<storage::DeletePreset>(&plan.writes.back());
  rig_.doom(deletion ? deletion->id : 0);
  scribe_.commit(plan.writes, [this, plan, take, finish](const std::optional<Error>& failure) {
    rig_.doom(0);
    if (failure) {
      finish(failureReply(Error(failure->fault(), "nothing was saved: {}", failure->what())));
      return;
    }
    take ? rig_.applySaved(plan.writes, *take, plan.reply.made().id()) : rig_.applyStored(plan.writes);
    on_stored_();
    // What follows from the change, such as a new current preset, is on disk before the answer too.
    scribe_.commit({}, [finish, reply = plan.reply](const std::optional<Error>& /*retried_later*/) { finish(reply); });
  });
}

}  // namespace backline
