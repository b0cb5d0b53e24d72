// The inner loop of an LSTM. Each frame waits for the one before it, so here a vector's lanes are neighbouring units.
#pragma once

#include <cstddef>
#include <span>

namespace backline::dsp::nam {

constexpr size_t kLstmGates = 4;

/// Every run of units is padded with zeros to whole vectors.
struct LstmStack {
  size_t layers = 0;
  size_t units = 0;

  /// For each layer and each kWidestLanes of its units: a column of biases, one for each input and one for each unit.
  /// A column holds the gates i, f, g and o, with all but g halved. Then the head's weights, and its bias.
  const float* weights = nullptr;

  /// For each layer, its units' outputs and then their cells.
  float* state = nullptr;
};

/// In place.
void playLstm(const LstmStack& stack, std::span<float> samples);

}  // namespace backline::dsp::nam
