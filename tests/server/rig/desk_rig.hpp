// A rig with no disk, socket or device, and a copy of its state that is kept only from its changes.
#pragma once

#include <gtest/gtest.h>

#include "proto/state/changes.hpp"
#include "proto/state/patch_text.hpp"
#include "server/library/plans.hpp"
#include "server/rig/rig.hpp"
#include "tests/stage/requests.hpp"
#include "tests/support/refusal.hpp"

namespace backline::test {

class DeskRig : public testing::Test {
 protected:
  DeskRig() {
    for (const storage::Write& write : smallLibrary()) {
      storage::applyWrite(stored, write);
    }
    restart();
  }

  void restart() {
    rig.emplace(stored,
                Rig::Hooks{.on_change = [this](const pb::State& change) { applyChange(mirror, change); },
                           .on_write = [this](const storage::Write& write) { storage::applyWrite(stored, write); }});
    mirror = rig->state();
    rig->library().list(mirror);
  }

  void give(const pb::Request& request) {
    if (request.has_perform()) {
      rig->perform(request.perform());
    } else if (request.has_edit()) {
      rig->edit(request.edit());
    } else if (request.arrange().has_save()) {
      finishSave(rig->take(0), request.arrange().save().name());
    } else if (request.has_arrange()) {
      rig->applyStored(store(planArrangement(rig->library(), request.arrange(), mirror.current().preset())).writes);
    } else {
      rig->setLevels(request.configure().levels());
    }
  }

  void give(std::initializer_list<const char*> lines) {
    for (const char* line : lines) {
      give(requestOf(line, mirror));
    }
  }

  void finishSave(const Rig::Take& take, const std::string& name) {
    const Plan plan = store(planSave(rig->library(), take.preset, take.heard, name));
    rig->applySaved(plan.writes, take, plan.reply.made().id());
  }

  Plan store(Plan plan) {
    for (const storage::Write& write : plan.writes) {
      storage::applyWrite(stored, write);
    }
    return plan;
  }

  [[nodiscard]] std::string chain() const { return chainText(currentPatch(mirror)); }
  [[nodiscard]] std::string place() const {
    return mirror.position().bank_name() + "/" + std::to_string(mirror.position().slot()) + "/" +
           mirror.current().name();
  }

  storage::Records stored;
  std::optional<Rig> rig;
  pb::State mirror;
};

}  // namespace backline::test
