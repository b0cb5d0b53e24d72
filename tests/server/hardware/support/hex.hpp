// Bytes as manuals print them.
#pragma once

#include <cstdint>
#include <sstream>
#include <vector>

namespace backline::test {

inline std::vector<uint8_t> fromHex(const std::string& text) {
  std::istringstream words(text);
  std::vector<uint8_t> bytes;
  for (unsigned byte = 0; words >> std::hex >> byte;) {
    bytes.push_back(static_cast<uint8_t>(byte));
  }
  return bytes;
}

}  // namespace backline::test
