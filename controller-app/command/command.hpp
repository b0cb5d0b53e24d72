// The `backline-controller` command.
#pragma once

#include <span>
#include <string_view>

namespace backline::controller {

/// `words` come after the program's name. Returns when the window is closed or the program is interrupted.
void runCommand(std::span<const std::string_view> words);

}  // namespace backline::controller
