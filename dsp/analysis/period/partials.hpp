// Measures a known pitch finely, from how fast the phases of its partials turn.
#pragma once

#include <span>

namespace backline::dsp {

/// The frequency of the tone in `samples`, which are newest first, hold at least four periods and are best a whole
/// number of them. `guess` is off by less than one cycle in all of them. Both frequencies are in cycles a sample.
double refinedByPartials(std::span<const float> samples, double guess);

}  // namespace backline::dsp
