// The inner loop of an LSTM. Each frame waits for the one before it, so here a vector's lanes are neighbouring gates.
#pragma once

#include <cstddef>
#include <span>

namespace backline::dsp::nam {

constexpr size_t kLstmGates = 4;

/// Each column and each run of units is padded with zeros to whole vectors.
struct LstmStack {
  size_t layers = 0;
  size_t units = 0;

  /// For each layer, a column of biases, one for each input and one for each unit. A column holds the gates i, f, g
  /// and o, with all but g halved. Last come the head's weights, and its bias.
  const float* weights = nullptr;

  float* state = nullptr;  ///< For each layer, its units' outputs and then their cells.
  float* gates = nullptr;  ///< Room for a column and one more vector.
};

/// In place.
void playLstm(const LstmStack& stack, std::span<float> samples);

}  // namespace backline::dsp::nam
