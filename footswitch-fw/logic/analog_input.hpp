// Turns jittery 10-bit readings into a position that stands still when the player does.
#pragma once

#include "proto/frames/messages.hpp"

namespace firmware {

class AnalogInput {
 public:
  static constexpr uint16_t kMaxReading = 1023;

  void add(uint16_t reading);

  /// From 0 to `kInputFullScale`, both of which a real potentiometer can reach.
  [[nodiscard]] uint16_t position() const { return position_; }

  /// The smoothed reading, where the converter's range stands for `full_scale`.
  [[nodiscard]] uint16_t scaledTo(uint16_t full_scale) const;

 private:
  uint16_t sum_ = 0;
  uint16_t position_ = 0;
  bool primed_ = false;
};

}  // namespace firmware
