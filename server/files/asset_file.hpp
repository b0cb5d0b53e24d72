// Amp models and impulse responses, from a file's bytes.
#pragma once

#include <string_view>

#include "dsp/effect/asset.hpp"

namespace backline {

/// By the content, or by the name where the content is too damaged to tell.
dsp::AssetKind guessAssetKind(std::string_view name, std::string_view bytes);

/// Throws an error that names the file and the cause.
dsp::AssetPtr decodeAsset(dsp::AssetKind kind, std::string_view name, std::string_view bytes);

}  // namespace backline
