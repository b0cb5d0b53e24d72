// One pass through a WaveNet, in the widest vectors that the processor has.
#pragma once

#include <cstddef>

#include "dsp/nam/engine/layout.hpp"

namespace backline::dsp::nam {

/// What each convolution finds before the pass.
enum class Past { kAsPlayed, kLikeFirstFrame };

/// Plays up to kPassFrames in `layout.sound`, in place.
void playPass(Layout& layout, size_t frames, Past past);

}  // namespace backline::dsp::nam
