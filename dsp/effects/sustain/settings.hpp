// The knobs of the sustain, as both of its engines read them.
#pragma once

#include <cstddef>

#include "dsp/core/units.hpp"

namespace backline::dsp::sustain {

enum class Mode { kAuto, kHold, kLatch };

constexpr size_t kMaxLayers = 4;

/// A decay this long is none at all.
constexpr Seconds kForEver{60};

struct Settings {
  Mode mode = Mode::kAuto;
  size_t layers = 1;
  float sensitivity = 0;
  float level = 1;
  Seconds rise;
  Seconds release;
  Seconds decay = kForEver;
  Seconds glide;
  float movement = 0;
  bool hand_mute = false;
};

}  // namespace backline::dsp::sustain
