// What the ear tells the segmenter, about every 1.3 ms.
#pragma once

#include <cstdint>
#include <optional>

#include "dsp/analysis/detectors.hpp"
#include "dsp/analysis/onset/onset.hpp"

namespace backline::dsp {

constexpr float kNoLevelDb = -200;

struct Hearing {
  int64_t frame = 0;  ///< How many samples have been heard.
  Pitch pitch;
  float level_db = kNoLevelDb;  ///< The peak of the last period or so, in dBFS.
  std::optional<Onset> onset;
};

}  // namespace backline::dsp
