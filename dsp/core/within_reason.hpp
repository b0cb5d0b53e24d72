// Makes any sample safe to analyse.
#pragma once

#include <cmath>

namespace backline::dsp {

/// Silence in place of a NaN or anything above +60 dBFS, so that no sum of squares can overflow.
inline float withinReason(float sample) { return std::abs(sample) <= 1000 ? sample : 0; }

}  // namespace backline::dsp
