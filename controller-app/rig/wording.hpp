// The protocol's names and sentences as a person should read them.
#pragma once

#include "controller-app/rig/rig_link.hpp"

namespace backline::controller {

std::string capitalised(std::string text);

/// "combo_1x12" gives "Combo 1x12".
std::string choiceTitle(std::string choice);

/// With a capital and a full stop.
std::string sentence(const std::string& text);

/// "1 bank", "3 banks".
std::string counted(size_t count, std::string_view noun);

/// "buttons1+2" gives "Buttons 1 + 2".
std::string controlTitle(const std::string& control);

/// "Preset 2", "Delay on/off", "Wah: Position".
std::string jobTitle(const RigLink& rig, const pb::Binding& binding);

/// Whether `name` contains `search`, whatever the case and the accents of either.
bool matches(std::string_view name, std::string_view search);

/// In lower case and without accents, for sorting.
std::string plainLetters(std::string_view text);

}  // namespace backline::controller
