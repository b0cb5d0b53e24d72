// A synthesized guitar phrase, so that a rig with no input has something to play.
#pragma once

#include <vector>

#include "dsp/core/units.hpp"

namespace backline {

/// Twelve seconds that loop: a riff, a long note, a rest for the tails, and a strummed chord.
std::vector<float> demoPhrase(dsp::SampleRate rate);

}  // namespace backline
