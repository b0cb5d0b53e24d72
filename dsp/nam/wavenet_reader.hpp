// Reads the configuration of a WaveNet, in the older and the newer spelling.
#pragma once

#include "dsp/nam/field.hpp"
#include "dsp/nam/model.hpp"
#include "dsp/nam/weights.hpp"

namespace backline::dsp::nam {

WaveNetModel readWaveNet(const Field& config, Weights& weights);

}  // namespace backline::dsp::nam
