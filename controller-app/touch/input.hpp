// What a display hands to the screens, and the named controls that it gets back.
#pragma once

#include <span>
#include <string>

#include "controller-app/paint/geometry.hpp"

namespace backline::controller {

struct Input {
  enum class Kind { kNone, kDown, kMove, kUp, kCancel, kWheel, kType, kErase, kEnter, kEscape, kFieldText };

  Kind kind = Kind::kNone;
  int finger = 0;
  Point at;
  float wheel = 0;   ///< In points; positive goes further down a list.
  std::string text;  ///< What was typed, or all that a browser's own field now holds.
};

enum class Role { kButton, kSwitch, kTab, kSlider, kField, kStatus, kList, kBackdrop };

/// What a browser must begin within the touch itself, because iOS allows it at no other time.
enum class Errand { kNone, kKeyboard, kPickFile, kFullScreen };

/// Screen readers and tests find a control by its role and name.
struct Control {
  std::string name;
  Box box;
  Role role = Role::kButton;
  std::string value;
  std::string key;  ///< What a finger holds on to, where the name is not unique or may change.
  bool enabled = true;
  bool keeps_drag = false;  ///< A drag that starts here never scrolls the list around it.
  Errand errand = Errand::kNone;

  bool operator==(const Control&) const = default;
};

std::string jsonString(std::string_view text);

/// {"name", "role", "value", "enabled", "errand", "box": [x, y, width, height]}
std::string controlJson(const Control& control);

}  // namespace backline::controller
