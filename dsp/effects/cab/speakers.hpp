// The cabinets that need no file. They are designed from what shapes a miked speaker's sound, and copy no product.
#pragma once

#include <array>
#include <string_view>

#include "dsp/convolution/impulse_response.hpp"

namespace backline::dsp {

inline constexpr auto kSpeakerNames =
    std::to_array<std::string_view>({"combo_1x12", "chime_2x12", "vintage_4x12", "modern_4x12", "bass_8x10"});

/// `speaker` is a position in kSpeakerNames.
ImpulseResponse speakerResponse(size_t speaker);

}  // namespace backline::dsp
