// The dialogs that all screens share: choosing, confirming, naming, typing a number.
#pragma once

#include "controller-app/screens/desk/desk.hpp"
#include "controller-app/touch/knob.hpp"

namespace backline::controller {

/// Dims the screen and draws a titled card with room for `width` by `height`, or as much as there is. Returns the room,
/// or nothing once the user has dismissed it. `high` keeps it clear of a keyboard.
std::optional<Box> sheetCard(Desk& desk, const std::string& title, float width, float height, bool high = false);

struct Choice {
  Row look;
  Task choose;  ///< Empty for a heading.
};

/// A long list gets a search field.
Sheet menuSheet(std::string title, std::vector<Choice> choices);

Sheet confirmSheet(std::string title, std::string consequence, std::string verb, Task confirmed);

/// Stays open if the rig refuses the request, so that the name can be corrected.
Sheet nameSheet(std::string title, const std::string& name, std::function<pb::Request(const std::string&)> request,
                RigLink::OnSuccess on_success = {});

Sheet numberSheet(std::string title, Range range, double value, std::function<void(double)> entered);

}  // namespace backline::controller
