// The scalar reference: each architecture's definition, written out in double precision with no thought for speed.
#pragma once

#include "dsp/nam/model.hpp"
#include "tests/support/signals.hpp"

namespace backline::test {

/// An LSTM starts from its stored state, and the others from silence.
Signal playScalar(const dsp::nam::Architecture& architecture, const Signal& input);

}  // namespace backline::test
