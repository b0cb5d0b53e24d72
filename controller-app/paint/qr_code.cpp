#include "controller-app/paint/qr_code.hpp"

#include <qrencode.h>

#include <array>
#include <memory>

#include "base/error.hpp"

namespace backline::controller {

QrCode qrCode(const std::string& text) {
  constexpr size_t kMargin = 3;
  const std::unique_ptr<QRcode, decltype(&QRcode_free)> symbol(
      QRcode_encodeString(text.c_str(), 0, QR_ECLEVEL_M, QR_MODE_8, 1), QRcode_free);
  if (!symbol) {
    throw Error(Fault::kTooLarge, "the address is too long for a QR code; type it instead");
  }
  const auto side = static_cast<size_t>(symbol->width);
  QrCode code(side + 2 * kMargin, std::vector<bool>(side + 2 * kMargin));
  for (size_t index = 0; index < side * side; ++index) {
    code[kMargin + index / side][kMargin + index % side] = (symbol->data[index] & 1U) != 0;
  }
  return code;
}

std::string terminalText(const QrCode& code) {
  constexpr std::array kHalves{" ", "▀", "▄", "█"};
  std::string text;
  for (size_t row = 0; row < code.size(); row += 2) {
    text += "  \x1b[30;107m";
    for (size_t column = 0; column < code.size(); ++column) {
      const bool lower = row + 1 < code.size() && code[row + 1][column];
      text += kHalves.at((code[row][column] ? 1 : 0) + (lower ? 2 : 0));
    }
    text += "\x1b[0m\n";
  }
  return text;
}

}  // namespace backline::controller
