// Plays a chord through a model, to learn what it takes to match it to other sounds.
#pragma once

#include "dsp/core/units.hpp"
#include "dsp/nam/model.hpp"

namespace backline::dsp::nam {

/// The RMS level of a guitar at a well-set input.
constexpr Decibels kGuitarLevel{-24};

struct Audition {
  Decibels loudness;  ///< RMS, less any offset, for such a guitar. NaN if the output is not finite.
  bool inverts;       ///< The output runs more against the input than with it.
};

Audition audition(const Model& model);

}  // namespace backline::dsp::nam
