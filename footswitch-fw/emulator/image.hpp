// Firmware images: the two that are built in, Intel HEX, and the slot for a key.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "proto/frames/messages.hpp"

namespace backline::emulator {

/// Flash, from address 0.
using Image = std::vector<uint8_t>;

constexpr size_t kFlashBytes = 32768;

Image stockImage(frames::Model model);

Image parseIntelHex(std::string_view text);
std::string toIntelHex(const Image& image);

/// An image that puts `key` into EEPROM when it starts.
Image withKey(Image image, const frames::Key& key);

}  // namespace backline::emulator
