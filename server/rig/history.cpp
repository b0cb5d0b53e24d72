#include "server/rig/history.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "server/patch/patch.hpp"

namespace backline {
namespace {

pb::Patch step(std::deque<std::string>& from, std::deque<std::string>& to, const pb::Patch& now, const char* verb) {
  if (from.empty()) {
    throw Error(Fault::kConflict, "there is nothing to {} in this preset", verb);
  }
  pb::Patch patch = decodePatch(from.back());
  from.pop_back();
  to.push_back(now.SerializeAsString());
  return patch;
}

}  // namespace

void History::record(uint32_t preset, const pb::Patch& before, const std::string& drag, bool continues) {
  Steps& steps = stepsOf(preset);
  steps.forward.clear();
  if (std::exchange(steps.drag, drag) == drag && !drag.empty() && continues) {
    return;
  }
  steps.back.push_back(before.SerializeAsString());
  if (steps.back.size() > kMaxUndoSteps) {
    steps.back.pop_front();
  }
}

pb::Patch History::undo(uint32_t preset, const pb::Patch& now) {
  Steps& steps = stepsOf(preset);
  steps.drag.clear();
  return step(steps.back, steps.forward, now, "undo");
}

pb::Patch History::redo(uint32_t preset, const pb::Patch& now) {
  Steps& steps = stepsOf(preset);
  return step(steps.forward, steps.back, now, "redo");
}

bool History::canUndo(uint32_t preset) const {
  return std::any_of(presets_.begin(), presets_.end(),
                     [&](const Steps& one) { return one.preset == preset && !one.back.empty(); });
}

bool History::canRedo(uint32_t preset) const {
  return std::any_of(presets_.begin(), presets_.end(),
                     [&](const Steps& one) { return one.preset == preset && !one.forward.empty(); });
}

History::Steps& History::stepsOf(uint32_t preset) {
  const auto known =
      std::find_if(presets_.begin(), presets_.end(), [&](const Steps& one) { return one.preset == preset; });
  if (known != presets_.end()) {
    presets_.splice(presets_.begin(), presets_, known);
  } else {
    presets_.push_front({.preset = preset});
    presets_.resize(std::min(presets_.size(), kMaxPresetsWithUndo));
  }
  return presets_.front();
}

}  // namespace backline
