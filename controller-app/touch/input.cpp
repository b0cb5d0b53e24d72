#include "controller-app/touch/input.hpp"

#include <fmt/core.h>

#include <array>

#include "base/text.hpp"

namespace backline::controller {

std::string jsonString(std::string_view text) {
  std::string json = "\"";
  for (const char byte : printable(text)) {
    json += byte == '"' || byte == '\\' ? "\\" : "";
    json += byte;
  }
  return json + '"';
}

std::string controlJson(const Control& control) {
  constexpr std::array kRoles{"button", "switch", "tab", "slider", "textbox", "status", "group", "none"};
  constexpr std::array kErrands{"", "keyboard", "file", "fullscreen"};
  const Box& box = control.box;
  return fmt::format(R"({{"name":{},"role":"{}","value":{},"enabled":{},"errand":"{}","box":[{},{},{},{}]}})",
                     jsonString(control.name), kRoles.at(static_cast<size_t>(control.role)), jsonString(control.value),
                     control.enabled, kErrands.at(static_cast<size_t>(control.errand)), std::lround(box.x),
                     std::lround(box.y), std::lround(box.w), std::lround(box.h));
}

}  // namespace backline::controller
