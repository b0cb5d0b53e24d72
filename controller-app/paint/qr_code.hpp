// QR codes, for the screen and for a terminal.
#pragma once

#include <string>
#include <vector>

namespace backline::controller {

/// Rows of modules, true for dark, with a light margin all round.
using QrCode = std::vector<std::vector<bool>>;

QrCode qrCode(const std::string& text);

/// In half blocks, black on white whatever the terminal's own colours are.
std::string terminalText(const QrCode& code);

}  // namespace backline::controller
