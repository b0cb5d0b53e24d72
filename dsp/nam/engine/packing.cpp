#include "dsp/nam/engine/packing.hpp"

namespace backline::dsp::nam {

Floats packWeights(std::initializer_list<const Convolution*> terms) {
  const size_t outputs = (*terms.begin())->outputs;
  Floats packed;
  for (size_t first = 0; first < outputs; first += bandRows(outputs - first)) {
    const size_t rows = bandRows(outputs - first);
    const size_t biases = packed.size();
    packed.resize(biases + rows);
    for (const Convolution* term : terms) {
      for (size_t row = 0; row < rows; ++row) {
        packed[biases + row] += term->biases[first + row];
      }
      for (size_t column = 0; column < term->taps * term->inputs; ++column) {
        for (size_t row = 0; row < rows; ++row) {
          packed.push_back(term->weight(first + row, column % term->inputs, column / term->inputs));
        }
      }
    }
  }
  return packed;
}

}  // namespace backline::dsp::nam
