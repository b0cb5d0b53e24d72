// Weights in the order in which a product reads them.
#pragma once

#include <initializer_list>

#include "dsp/nam/engine/product_kernel.hpp"
#include "dsp/nam/engine/rows.hpp"
#include "dsp/nam/model.hpp"

namespace backline::dsp::nam {

/// For the sum of convolutions with the same outputs. The product's sources are each one's taps in turn, oldest first.
Floats packWeights(std::initializer_list<const Convolution*> terms);

}  // namespace backline::dsp::nam
