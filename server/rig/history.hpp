// Undo and redo, kept for each preset while the server runs.
#pragma once

#include <cstdint>
#include <deque>
#include <list>
#include <string>

#include "proto/schema/patch.pb.h"

namespace backline {

constexpr size_t kMaxUndoSteps = 100;
constexpr size_t kMaxPresetsWithUndo = 32;

class History {
 public:
  struct Steps {
    uint32_t preset = 0;
    std::deque<std::string> back;  ///< Encoded patches.
    std::deque<std::string> forward;
    std::string drag;
  };

  History() = default;
  explicit History(std::list<Steps> presets) : presets_(std::move(presets)) {}

  /// Notes the patch as it was before an edit. Edits in a row with the same `drag`, if that is not empty, are one step
  /// as long as each `continues` the last.
  void record(uint32_t preset, const pb::Patch& before, const std::string& drag, bool continues);

  enum class Way { kBack, kForward };

  /// The patch that an undo or a redo leads to. Throws if there is none.
  pb::Patch peek(uint32_t preset, Way way);

  /// Goes there, from `now`.
  void step(uint32_t preset, Way way, const pb::Patch& now);

  [[nodiscard]] bool canUndo(uint32_t preset) const;
  [[nodiscard]] bool canRedo(uint32_t preset) const;

  /// The steps follow a preset that is saved under a new name.
  void rekey(uint32_t from, uint32_t to) { stepsOf(from).preset = to; }

  /// The most recently edited first.
  [[nodiscard]] const std::list<Steps>& presets() const { return presets_; }

 private:
  Steps& stepsOf(uint32_t preset);

  std::list<Steps> presets_;
};

}  // namespace backline
