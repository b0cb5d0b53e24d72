// The icons, as pen strokes on a grid of 24, and the look of each family of effects.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "controller-app/paint/theme.hpp"

namespace backline::controller {

/// `M x y` moves the pen, `L x y` and `C x y x y x y` draw a line and a cubic curve, `A x y r from to` draws an arc
/// (degrees clockwise from the top), `O x y r` a circle and `D x y r` a disc. A letter holds until the next one.
struct Icon {
  std::string_view strokes;
};

/// The icon's coverage, `size_px` square, with round ends and corners.
std::vector<uint8_t> rasterise(Icon icon, int size_px);

Colour familyColour(std::string_view category);

/// The effect's own icon, or else its family's, or else a plain pedal.
Icon effectIcon(std::string_view id, std::string_view category);

namespace icon {

constexpr Icon kPerform{
    "M4 4 L10 4 10 10 4 10 4 4 M14 4 L20 4 20 10 14 10 14 4 M4 14 L10 14 10 20 4 20 4 14 M14 14 L20 14 20 20 14 20 14 "
    "14"};
constexpr Icon kEdit{"O12 12 5.5 M12 12 L14.8 8.2 A12 12 9.8 -135 135"};
constexpr Icon kLibrary{"M5 4 L5 20 M10 4 L10 20 M14.5 5 L19.5 19.5"};
constexpr Icon kTuner{"M8 3 L8 10 A12 10 4 90 270 M16 3 L16 10 M12 14 L12 21.5"};
constexpr Icon kNotes{"O6.5 17.5 2.7 O16.5 15.5 2.7 M9.2 17.5 L9.2 5.5 19.2 3.5 19.2 15.5"};
constexpr Icon kStage{"M6 3.5 L6 20.5 M12 3.5 L12 20.5 M18 3.5 L18 20.5 D6 15 2.8 12 8 2.8 18 13 2.8"};
constexpr Icon kLeft{"M15 5 L8 12 15 19"};
constexpr Icon kRight{"M9 5 L16 12 9 19"};
constexpr Icon kUp{"M5 15 L12 8 19 15"};
constexpr Icon kDown{"M5 9 L12 16 19 9"};
constexpr Icon kPlus{"M12 5 L12 19 M5 12 L19 12"};
constexpr Icon kMinus{"M5 12 L19 12"};
constexpr Icon kCross{"M6 6 L18 18 M18 6 L6 18"};
constexpr Icon kTick{"M4.5 12.5 L9.5 17.5 19.5 6.5"};
constexpr Icon kUndo{"M8.5 4 L4 8.5 8.5 13 M4 8.5 L14.5 8.5 A14.5 14 5.5 0 180 M14.5 19.5 L9 19.5"};
constexpr Icon kRedo{"M15.5 4 L20 8.5 15.5 13 M20 8.5 L9.5 8.5 A9.5 14 5.5 180 360 M9.5 19.5 L15 19.5"};
constexpr Icon kReset{"A12 12 8 -62 255 M4 3.8 L4.4 8.8 9.4 8.6"};
constexpr Icon kBin{
    "M4 7 L20 7 M9 7 L9.5 3.5 14.5 3.5 15 7 M6 7 L7 20.5 17 20.5 18 7 M10.2 11 L10.2 16.5 M13.8 11 L13.8 16.5"};
constexpr Icon kPen{"M4 20 L5 15.5 16.5 4 20 7.5 8.5 19 4 20 M14 6.5 L17.5 10"};
constexpr Icon kCopy{"M9 9 L20 9 20 20 9 20 9 9 M5 15 L4 15 4 4 15 4 15 5"};
constexpr Icon kImport{"M12 3.5 L12 15 M7.5 10.5 L12 15 16.5 10.5 M4 16 L4 20 20 20 20 16"};
constexpr Icon kExport{"M12 15 L12 3.5 M7.5 8 L12 3.5 16.5 8 M4 16 L4 20 20 20 20 16"};
constexpr Icon kPlay{"M7 4.5 L19 12 7 19.5 7 4.5"};
constexpr Icon kPause{"M8 5 L8 19 M16 5 L16 19"};
constexpr Icon kSearch{"O10.5 10.5 6.5 M15.5 15.5 L20.5 20.5"};
constexpr Icon kLocked{"M5 11 L19 11 19 20.5 5 20.5 5 11 M8 11 L8 7.5 A12 7.5 4 -90 90 M16 7.5 L16 11 D12 15.7 1.5"};
constexpr Icon kUnlocked{"M5 11 L19 11 19 20.5 5 20.5 5 11 M8 11 L8 7 A12 7 4 -90 65 D12 15.7 1.5"};
constexpr Icon kMute{"M3 9 L7 9 12 4.5 12 19.5 7 15 3 15 3 9 M16 9.5 L21 14.5 M21 9.5 L16 14.5"};
constexpr Icon kSpeaker{"M3 9 L7 9 12 4.5 12 19.5 7 15 3 15 3 9 A12 12 5 50 130 12 12 9.3 48 132"};
constexpr Icon kWarning{"M12 3.5 L21.5 20 2.5 20 12 3.5 M12 10 L12 13.8 D12 16.9 1.1"};
constexpr Icon kTablet{"M5 3 L19 3 19 21 5 21 5 3 D12 17.5 1.1"};
constexpr Icon kRadio{"D12 12 2 A12 12 5.5 50 130 12 12 5.5 230 310 12 12 9.8 50 130 12 12 9.8 230 310"};
constexpr Icon kFootswitch{"M2.5 7 L21.5 7 21.5 17 2.5 17 2.5 7 D7 12 1.5 12 12 1.5 17 12 1.5"};
constexpr Icon kPedal{"M6 2.8 L18 2.8 18 21.2 6 21.2 6 2.8 O12 16 2 D9.6 7 1.2 14.4 7 1.2"};
constexpr Icon kTreadle{"M3 20 L21 20 21 16.5 3 16.5 3 20 M3.5 12.5 L20 5 M10 10 L11.5 16.5"};
constexpr Icon kMidi{"O12 12 9.2 D6.8 12 1.2 17.2 12 1.2 8.3 8.3 1.2 15.7 8.3 1.2 12 6.8 1.2 M12 18.3 L12 21"};
constexpr Icon kFile{"M6 3 L14 3 19 8 19 21 6 21 6 3 M13.5 3.5 L13.5 8.5 18.5 8.5"};
constexpr Icon kFolder{"M3 5 L9.5 5 12 8 21 8 21 19 3 19 3 5"};
constexpr Icon kErase{"M8 5.5 L21 5.5 21 18.5 8 18.5 2.5 12 8 5.5 M11.5 9.5 L16.5 14.5 M16.5 9.5 L11.5 14.5"};
constexpr Icon kCorners{"M4 9 L4 4 9 4 M15 4 L20 4 20 9 M20 15 L20 20 15 20 M9 20 L4 20 4 15"};
constexpr Icon kList{"M9 6 L20 6 M9 12 L20 12 M9 18 L20 18 D4.5 6 1.3 4.5 12 1.3 4.5 18 1.3"};

}  // namespace icon
}  // namespace backline::controller
