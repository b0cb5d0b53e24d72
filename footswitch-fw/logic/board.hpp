// All of a footswitch or a pedal that knows no hardware: levels and bytes go in, LEDs and frames come out.
#pragma once

#include "footswitch-fw/logic/analog_input.hpp"
#include "footswitch-fw/logic/buttons.hpp"
#include "footswitch-fw/logic/rig_link.hpp"

namespace firmware {

/// In a set of closed contacts the buttons come first, a bit each, and then the save button.
constexpr uint8_t kSaveContact = frames::kButtonCount;
constexpr uint8_t kContactCount = kSaveContact + 1;

enum Channel : uint8_t { kKnobChannel, kExpressionChannel, kBatteryChannel, kChannelCount };

/// The battery is measured through a divider of two equal resistors, against 5 V.
constexpr uint16_t kBatteryFullScaleMv = 10000;

/// There are as many LEDs as buttons.
constexpr uint8_t buttonCountOf(frames::Model model) {
  return model == frames::Model::kPedal ? 1 : frames::kButtonCount;
}

class Board {
 public:
  Board(frames::Model model, const frames::Key& key, uint8_t closed);

  /// Call at every edge, and every millisecond.
  void sense(uint8_t closed, Millis now);
  void measure(uint8_t channel, uint16_t reading);
  void receive(uint8_t byte, Millis now);

  RigLink& link() { return link_; }
  [[nodiscard]] const RigLink& link() const { return link_; }

  /// What the server has confirmed, or a flash of all the LEDs each second while there is no server.
  [[nodiscard]] uint8_t leds(Millis now) const;

 private:
  uint8_t fitted_;  ///< A bit for each button and LED of this model.
  frames::Array<Contact, kContactCount> contacts_;
  Buttons buttons_;
  bool save_down_;
  frames::Array<AnalogInput, kChannelCount> analog_;
  frames::Decoder decoder_;
  RigLink link_;
};

}  // namespace firmware
