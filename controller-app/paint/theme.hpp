// The colours and measures of the stage theme: dark, so that it does not light up the room, with colour for meaning.
#pragma once

#include <array>
#include <cstdint>

namespace backline::controller {

struct Colour {
  uint32_t rgb = 0;
  float alpha = 1;

  [[nodiscard]] constexpr Colour faded(float share) const { return {rgb, alpha * share}; }

  [[nodiscard]] constexpr Colour towards(Colour other, float share) const {
    uint32_t mixed = 0;
    for (const uint32_t shift : {0U, 8U, 16U}) {
      const auto from = static_cast<float>((rgb >> shift) & 0xFFU);
      const auto to = static_cast<float>((other.rgb >> shift) & 0xFFU);
      mixed |= static_cast<uint32_t>(from + (to - from) * share) << shift;
    }
    return {mixed, alpha + (other.alpha - alpha) * share};
  }
};

constexpr Colour kBlack{0x000000};
constexpr Colour kWhite{0xFFFFFF};
constexpr Colour kFloor{0x0A0C10};  // the page's own background is the same
constexpr Colour kPanel{0x14171D};
constexpr Colour kRaised{0x222730};
constexpr Colour kEdge{0x303743};
constexpr Colour kInk{0xF3F5F8};
constexpr Colour kDim{0x98A2B1};
constexpr Colour kFaint{0x5C6675};
constexpr Colour kAccent{0xFFB224};
constexpr Colour kGood{0x3DDC84};
constexpr Colour kCaution{0xFFD23F};
constexpr Colour kAlarm{0xFF4D55};

constexpr std::array<Colour, 4> kSlotColours{{{0xFFB224}, {0x2CCBF0}, {0xFF6AA8}, {0x4FE08C}}};

/// `slot` counts from 1; a preset outside the bank has 0.
constexpr Colour slotColour(uint32_t slot) { return slot >= 1 && slot <= 4 ? kSlotColours.at(slot - 1) : kDim; }

constexpr float kFinger = 44;  ///< No target is smaller.
constexpr float kButtonHeight = 48;
constexpr float kRowHeight = 60;
constexpr float kGap = 12;
constexpr float kCorner = 12;
constexpr float kPanelCorner = 18;

}  // namespace backline::controller
