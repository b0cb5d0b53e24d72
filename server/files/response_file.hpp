// Reads a cabinet's impulse response from the bytes of an audio file.
#pragma once

#include <string_view>

#include "dsp/effect/asset.hpp"

namespace backline {

/// Takes any format that libsndfile knows: mono or stereo, from 8 to 384 kHz, with up to 2 s of sound, which silence
/// may follow up to 30 s in all. Otherwise it throws an `Error` whose sentence reads on from "cannot use FILE: ".
dsp::AssetPtr readResponse(std::string_view bytes);

}  // namespace backline
