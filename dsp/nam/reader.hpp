// Reads Neural Amp Modeler (.nam) files.
#pragma once

#include <string_view>

#include "dsp/effect/asset.hpp"

namespace backline::dsp {

/// `json` is UTF-8. Returns a `nam::Capture`, or throws an Error whose sentence can follow "cannot use FILE: ".
/// It plays each model for a moment, so it belongs on a worker thread.
AssetPtr readAmpModel(std::string_view json);

}  // namespace backline::dsp
