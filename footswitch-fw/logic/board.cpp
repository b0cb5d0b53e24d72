#include "footswitch-fw/logic/board.hpp"

namespace firmware {
namespace {

constexpr uint16_t kFlashPeriodMs = 1024;  ///< Divides the range of the clock.
constexpr uint16_t kFlashMs = 128;

/// Below this the input is taken to be grounded, on a board that has no battery.
constexpr uint16_t kMinBatteryMv = 1000;

}  // namespace

Board::Board(frames::Model model, const frames::Key& key, uint8_t closed)
    : fitted_((1U << buttonCountOf(model)) - 1U),
      buttons_(closed & fitted_),
      save_down_((closed >> kSaveContact & 1U) != 0),
      link_(model, key, buttons_.holds()) {}

void Board::sense(uint8_t closed, Millis now) {
  uint8_t down = 0;
  uint8_t bit = 1;
  for (Contact& contact : contacts_) {
    if (contact.down((closed & bit) != 0, now)) {
      down |= bit;
    }
    bit <<= 1U;
  }
  while (buttons_.step(down & fitted_, now)) {
    link_.outbox().addChange(buttons_.holds(), now);
  }
  const bool save_down = (down >> kSaveContact & 1U) != 0;
  if (save_down && !save_down_) {
    link_.outbox().addSave(now);
  }
  save_down_ = save_down;
}

void Board::measure(uint8_t channel, uint16_t reading) {
  analog_[channel].add(reading);
  if (channel == kBatteryChannel) {
    const uint16_t battery_mv = analog_[channel].scaledTo(kBatteryFullScaleMv);
    link_.setBattery(battery_mv < kMinBatteryMv ? 0 : battery_mv);
  } else {
    link_.setPositions({{analog_[kKnobChannel].position(), analog_[kExpressionChannel].position()}});
  }
}

void Board::receive(uint8_t byte, Millis now) {
  if (decoder_.push(byte)) {
    link_.receive(decoder_.frame(), now);
  }
}

uint8_t Board::leds(Millis now) const {
  if (link_.linked()) {
    return link_.leds() & fitted_;
  }
  return now % kFlashPeriodMs >= kFlashPeriodMs - kFlashMs ? fitted_ : 0;
}

}  // namespace firmware
