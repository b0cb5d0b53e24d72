#include "dsp/nam/engine/layout.hpp"

namespace backline::dsp::nam {
namespace {

/// `mix`, if there is one, gives each row one more weight.
Matrix pack(const Convolution& convolution, const Convolution* mix = nullptr) {
  const size_t columns = convolution.taps * convolution.inputs;
  Matrix matrix{.rows = convolution.outputs, .columns = 1 + columns + (mix ? 1 : 0)};
  const auto weight = [&](size_t row, size_t column) {
    if (column == 0) {
      return convolution.biases[row];
    }
    return mix && column > columns
               ? mix->weights[row]
               : convolution.weight(row, (column - 1) % convolution.inputs, (column - 1) / convolution.inputs);
  };
  for (size_t first = 0; first < matrix.rows; first += bandRows(matrix.rows - first)) {
    for (size_t column = 0; column < matrix.columns; ++column) {
      for (size_t row = first; row < first + bandRows(matrix.rows - first); ++row) {
        matrix.weights.push_back(weight(row, column));
      }
    }
  }
  return matrix;
}

Filter filterOf(const Convolution& convolution, const Convolution* mix = nullptr) {
  return {pack(convolution, mix), Line(convolution.inputs, convolution.reach()), convolution.taps,
          convolution.dilation};
}

Fused fusedOf(const WaveNetLayer& layer) {
  const Activation& activation = layer.activation;
  if (layer.gate) {
    return Fused::kNothing;
  }
  if (activation.curve == Activation::Curve::kTanh) {
    return Fused::kTanh;
  }
  const bool leaky = activation.curve == Activation::Curve::kKnees && activation.low == 0 &&
                     activation.high == Activation::kNoKnee && activation.low_slopes.size() == 1 &&
                     activation.low_slopes.front() <= 1;
  return leaky ? Fused::kLeaky : Fused::kNothing;
}

/// Room for any layer's signals, gates included.
size_t widestOf(const WaveNetModel& model) {
  size_t widest = 0;
  for (const LayerArray& array : model.arrays) {
    widest = std::max({widest, array.entry.outputs, 2 * array.head.inputs});
  }
  return widest;
}

}  // namespace

Layout::Layout(const WaveNetModel& model) : activations(widestOf(model), 0), handover(widestOf(model), 0) {
  for (const LayerArray& array : model.arrays) {
    arrays.push_back({.entry = pack(array.entry), .head = filterOf(array.head)});
    for (const WaveNetLayer& layer : array.layers) {
      arrays.back().layers.push_back({.dilated = filterOf(layer.dilated, &layer.input_mix),
                                      .residual = pack(layer.residual),
                                      .fused = fusedOf(layer),
                                      .activation = layer.activation,
                                      .gate = layer.gate});
    }
  }
  for (float& weight : arrays.back().head.matrix.weights) {
    weight *= model.scale;
  }
}

}  // namespace backline::dsp::nam
