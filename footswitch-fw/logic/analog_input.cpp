#include "footswitch-fw/logic/analog_input.hpp"

namespace firmware {
namespace {

/// More is steadier and lags more. At a reading every 3 ms, this lags by 24 ms.
constexpr uint16_t kReadingsAveraged = 8;
/// In thousandths of the travel: wider than the smoothed jitter, finer than a foot.
constexpr int16_t kSlack = 5;
/// Lost at each end of the travel, because a wiper stops short of the rails.
constexpr int16_t kEndZone = 10;

}  // namespace

void AnalogInput::add(uint16_t reading) {
  sum_ = primed_ ? sum_ - sum_ / kReadingsAveraged + reading : reading * kReadingsAveraged;

  constexpr auto kFull = static_cast<int16_t>(frames::kInputFullScale);
  const auto target = static_cast<int16_t>(scaledTo(kFull + 2 * kEndZone) - kEndZone);
  const auto moved = static_cast<int16_t>(target - position_);
  if (target <= 0) {
    position_ = 0;
  } else if (target >= kFull) {
    position_ = kFull;
  } else if (!primed_ || moved >= kSlack || moved <= -kSlack) {
    position_ = target;
  }
  primed_ = true;
}

uint16_t AnalogInput::scaledTo(uint16_t full_scale) const {
  return static_cast<uint16_t>(uint32_t{sum_} * full_scale / ((kMaxReading + uint32_t{1}) * kReadingsAveraged));
}

}  // namespace firmware
