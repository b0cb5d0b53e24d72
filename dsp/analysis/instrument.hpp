// The range of pitches to look for. A narrower one costs less and leaves fewer ways to be wrong.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "dsp/core/units.hpp"

namespace backline::dsp {

struct PitchRange {
  Hertz lowest;
  Hertz highest;

  [[nodiscard]] constexpr bool holds(Hertz frequency) const {
    return frequency.value >= lowest.value && frequency.value <= highest.value;
  }
};

enum class Instrument { kAny, kGuitar, kBass };

/// In the order of `Instrument`.
inline constexpr std::array<std::string_view, 3> kInstrumentNames{"any", "guitar", "bass"};

constexpr PitchRange rangeOf(Instrument instrument) {
  constexpr std::array<PitchRange, 3> kRanges{{
      {{30}, {2000}},
      {{55}, {1600}},  // a seventh string dropped to A, up to the 24th fret bent by three semitones
      {{30}, {700}},   // a low B string, up to the top of a high C string
  }};
  return kRanges.at(static_cast<size_t>(instrument));
}

}  // namespace backline::dsp
