// Getting a file from the user, and handing one over.
#pragma once

#include "controller-app/screens/desk/desk.hpp"

namespace backline::controller {

/// No file that the rig takes is larger.
constexpr size_t kMaxFileBytes = kMaxPartedBytes;

/// Call it for a tap on a control with `Errand::kPickFile`. `on_file` is not called if the user picks none.
void pickFile(Desk& desk, OnFile on_file);

/// Hands the picked file to whoever asked for it, and shows what they throw.
void deliverFile(Desk& desk, const std::string& name, const std::string& bytes);

/// Makes `stem` safe as a file's name, and tells the user where the file went.
void saveFile(Desk& desk, const std::string& stem, const std::string& extension, const std::string& bytes);

}  // namespace backline::controller
