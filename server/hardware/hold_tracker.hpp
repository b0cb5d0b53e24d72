// Turns what a board says of its buttons into gestures, each of which is ended by one release.
#pragma once

#include "proto/frames/holds.hpp"
#include "server/hardware/hub.hpp"

namespace backline::hardware {

class HoldTracker {
 public:
  /// The gestures that lead to `holds`, releases first.
  std::vector<Gesture> update(frames::Holds holds, bool restored);

 private:
  void end(frames::Holds holds, std::vector<Gesture>& gestures);
  void begin(frames::Holds holds, bool restored, std::vector<Gesture>& gestures);

  frames::Holds holds_ = 0;
  std::optional<int> undoable_;  ///< The button of the last gesture, if that was a press that acted and is still down.
};

}  // namespace backline::hardware
