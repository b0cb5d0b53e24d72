#include "dsp/nam/engine/lstm.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace backline::dsp::nam {
namespace {

/// The sigmoid gates are computed from tanh(x / 2), and halving their weights here is exact.
constexpr std::array<float, kLstmGates> kGateScales{0.5F, 0.5F, 1, 0.5F};

void appendPadded(Floats& floats, const std::vector<float>& run) {
  floats.insert(floats.end(), run.begin(), run.end());
  floats.resize(padded(floats.size()));
}

void appendGates(Floats& weights, const Convolution& gates) {
  const size_t units = gates.outputs / kLstmGates;
  for (size_t column = 0; column <= gates.inputs; ++column) {
    for (size_t row = 0; row < gates.outputs; ++row) {
      weights.push_back(kGateScales[row / units] *
                        (column == 0 ? gates.biases[row] : gates.weight(row, column - 1, 0)));
    }
    weights.resize(padded(weights.size()));
  }
}

}  // namespace

Lstm::Lstm(const LstmModel& model, size_t warm_up_frames)
    : gates_(padded(kLstmGates * model.head.inputs) + kWidestLanes) {
  for (const LstmLayer& layer : model.layers) {
    appendGates(weights_, layer.gates);
    appendPadded(state_, layer.hidden);
    appendPadded(state_, layer.cell);
  }
  appendPadded(weights_, model.head.weights);
  appendPadded(weights_, model.head.biases);
  stack_ = {.layers = model.layers.size(),
            .units = model.head.inputs,
            .weights = weights_.data(),
            .state = state_.data(),
            .gates = gates_.data()};

  std::vector<float> silence(warm_up_frames);
  playLstm(stack_, silence);
  warm_state_ = state_;
}

}  // namespace backline::dsp::nam
