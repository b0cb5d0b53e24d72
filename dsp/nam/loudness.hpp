// How loud a model is, on the scale of the "loudness" in a file's metadata.
#pragma once

#include "dsp/core/units.hpp"
#include "dsp/nam/model.hpp"

namespace backline::dsp::nam {

/// The RMS level, less any offset, of a strummed chord played through the model. NaN if the output is not finite.
Decibels measureLoudness(const Model& model);

}  // namespace backline::dsp::nam
