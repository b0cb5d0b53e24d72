#include "server/rig/history.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "server/patch/patch.hpp"

namespace backline {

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

pb::Patch History::peek(uint32_t preset, Way way) {
  if (!(way == Way::kBack ? canUndo(preset) : canRedo(preset))) {
    throw Error(Fault::kConflict, "there is nothing to {} in this preset", way == Way::kBack ? "undo" : "redo");
  }
  const Steps& steps = stepsOf(preset);
  return decodePatch((way == Way::kBack ? steps.back : steps.forward).back());
}

void History::step(uint32_t preset, Way way, const pb::Patch& now) {
  Steps& steps = stepsOf(preset);
  steps.drag.clear();
  (way == Way::kBack ? steps.back : steps.forward).pop_back();
  (way == Way::kBack ? steps.forward : steps.back).push_back(now.SerializeAsString());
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
