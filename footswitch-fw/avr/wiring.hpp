// Which pin of the ATmega328P does what. The firmware and the emulator both go by it.
#pragma once

#include "footswitch-fw/logic/board.hpp"

namespace firmware {

constexpr uint32_t kCpuHz = 16000000;

/// Contacts close to ground on port D: the buttons on D4 to D7, and save on D3.
constexpr uint8_t kFirstButtonPin = 4;
constexpr uint8_t kSavePin = 3;
constexpr uint8_t kContactPins = 0xF8;

/// LEDs on port B: those of the buttons on D8 to D11, and the Arduino's own, which shows the link, on D13.
constexpr uint8_t kLedPins = 0x0F;
constexpr uint8_t kLinkLedPin = 5;

/// The key is at the start of EEPROM, and each `Channel` is on the analog pin of its number.
constexpr uint16_t kKeyAddress = 0;

}  // namespace firmware
