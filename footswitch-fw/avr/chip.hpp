// The ATmega328P's pins, timer, converter, EEPROM and watchdog.
#pragma once

#include "footswitch-fw/avr/wiring.hpp"

namespace chip {

void start();

firmware::Millis now();

/// The contacts that are closed, or have been at any moment since the last call.
uint8_t takeClosedContacts();

/// Once a millisecond there is a reading, of each channel in turn.
bool takeReading(uint8_t& channel, uint16_t& reading);

void showLeds(uint8_t leds, bool linked);

frames::Key loadKey();

/// Feeds the watchdog and stops the CPU until the next edge, byte or millisecond.
void rest();

}  // namespace chip
