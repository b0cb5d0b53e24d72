#include "server/hardware/hold_tracker.hpp"

namespace backline::hardware {
namespace {

using frames::Hold;
using frames::holdOf;
using frames::Holds;
using frames::kButtonCount;

std::vector<int> chordOf(Holds holds) {
  std::vector<int> buttons;
  for (int button = 0; button < kButtonCount; ++button) {
    if (holdOf(holds, button) == Hold::kChord) {
      buttons.push_back(button);
    }
  }
  return buttons;
}

Holds withoutChord(Holds holds) {
  for (const int button : chordOf(holds)) {
    holds = frames::withHold(holds, button, Hold::kUp);
  }
  return holds;
}

}  // namespace

std::vector<Gesture> HoldTracker::update(Holds holds, bool restored) {
  if (chordOf(holds).size() != 2) {
    holds = withoutChord(holds);
  }
  std::vector<Gesture> gestures;
  end(holds, gestures);
  begin(holds, restored, gestures);
  holds_ = holds;
  for (Gesture& gesture : gestures) {
    gesture.restored = restored;
  }
  return gestures;
}

void HoldTracker::end(Holds holds, std::vector<Gesture>& gestures) {
  using enum Gesture::Kind;
  if (const auto chord = chordOf(holds_); !chord.empty() && chord != chordOf(holds)) {
    gestures.push_back({.kind = kRelease, .button = chord[0], .other_button = chord[1], .ends = kChord});
    holds_ = withoutChord(holds_);
  }
  for (int button = 0; button < kButtonCount; ++button) {
    const Hold was = holdOf(holds_, button);
    const Hold is = holdOf(holds, button);
    if ((was == Hold::kPressed && is == Hold::kUp) || (was == Hold::kLong && is != Hold::kLong)) {
      gestures.push_back({.kind = kRelease,
                          .button = button,
                          .other_button = button,
                          .ends = was == Hold::kLong ? kLongPress : kPress});
      holds_ = frames::withHold(holds_, button, Hold::kUp);
      if (undoable_ == button) {
        undoable_.reset();
      }
    }
  }
}

void HoldTracker::begin(Holds holds, bool restored, std::vector<Gesture>& gestures) {
  using enum Gesture::Kind;
  const auto add = [&](Gesture::Kind kind, int button, int other_button) {
    const bool undoes_press = kind != kPress && !restored && (undoable_ == button || undoable_ == other_button);
    gestures.push_back({kind, button, other_button, undoes_press});
    undoable_ = kind == kPress && !restored ? std::optional(button) : std::nullopt;
  };
  for (int button = 0; button < kButtonCount; ++button) {
    const Hold was = holdOf(holds_, button);
    const Hold is = holdOf(holds, button);
    if (was == Hold::kUp && (is == Hold::kPressed || is == Hold::kLong)) {
      add(kPress, button, button);
    }
    if (was != Hold::kLong && is == Hold::kLong) {
      add(kLongPress, button, button);
    }
  }
  if (const auto chord = chordOf(holds); !chord.empty() && chordOf(holds_).empty()) {
    add(kChord, chord[0], chord[1]);
  }
}

}  // namespace backline::hardware
