#include "tests/dsp/nam/scalar_network.hpp"

#include <algorithm>
#include <cmath>
#include <valarray>

namespace backline::test {
namespace {

namespace nam = dsp::nam;

using Channels = std::valarray<double>;

/// Frame by frame. Whatever came before the first frame is taken to have been like it.
using Sequence = std::vector<Channels>;

Sequence convolved(const nam::Convolution& convolution, const Sequence& input) {
  Sequence output;
  for (size_t frame = 0; frame < input.size(); ++frame) {
    double* sums = &output.emplace_back(convolution.outputs)[0];
    std::copy(convolution.biases.begin(), convolution.biases.end(), sums);
    for (size_t tap = 0; tap < convolution.taps; ++tap) {
      const double* past = &input[frame - std::min(frame, (convolution.taps - 1 - tap) * convolution.dilation)][0];
      const float* weight = &convolution.weights[tap];
      for (size_t to = 0; to < convolution.outputs; ++to) {
        for (size_t from = 0; from < convolution.inputs; ++from, weight += convolution.taps) {
          sums[to] += *weight * past[from];
        }
      }
    }
  }
  return output;
}

double logistic(double x) { return 1 / (1 + std::exp(-x)); }

double activated(const nam::Activation& activation, size_t channel, double x) {
  switch (activation.curve) {
    case nam::Activation::Curve::kTanh:
      return std::tanh(x);
    case nam::Activation::Curve::kSigmoid:
      return logistic(x);
    case nam::Activation::Curve::kSilu:
      return x * logistic(x);
    case nam::Activation::Curve::kHardswish:
      return x * std::clamp(x + 3, 0.0, 6.0) / 6;
    case nam::Activation::Curve::kSoftsign:
      return x / (1 + std::abs(x));
    case nam::Activation::Curve::kKnees:
      break;
  }
  if (x < activation.low) {
    return activation.low + (x - activation.low) * activation.lowSlope(channel);
  }
  return x > activation.high ? activation.high + (x - activation.high) * activation.high_slope : x;
}

void addTo(Sequence& sums, const Sequence& more) {
  for (size_t frame = 0; frame < sums.size(); ++frame) {
    sums[frame] += more[frame];
  }
}

Sequence activationsOf(const nam::WaveNetLayer& layer, const Sequence& signal, const Sequence& sound) {
  Sequence sums = convolved(layer.dilated, signal);
  addTo(sums, convolved(layer.input_mix, sound));
  const size_t width = layer.residual.inputs;
  Sequence activations(sums.size(), Channels(width));
  for (size_t frame = 0; frame < sums.size(); ++frame) {
    for (size_t channel = 0; channel < width; ++channel) {
      const double gate = layer.gate ? activated(*layer.gate, channel, sums[frame][width + channel]) : 1;
      activations[frame][channel] = gate * activated(layer.activation, channel, sums[frame][channel]);
    }
  }
  return activations;
}

Sequence played(const nam::WaveNetModel& model, Sequence sound) {
  sound.emplace(sound.begin(), 0.0, 1);  // the silence before it
  Sequence signal = sound;
  Sequence skip(sound.size(), Channels(model.arrays.front().head.inputs));
  for (const nam::LayerArray& array : model.arrays) {
    signal = convolved(array.entry, signal);
    for (const nam::WaveNetLayer& layer : array.layers) {
      const Sequence activations = activationsOf(layer, signal, sound);
      addTo(skip, activations);
      addTo(signal, convolved(layer.residual, activations));
    }
    skip = convolved(array.head, skip);
  }
  for (Channels& frame : skip) {
    frame *= model.scale;
  }
  return {skip.begin() + 1, skip.end()};
}

Sequence played(const nam::LstmModel& model, Sequence signal) {
  for (const nam::LstmLayer& layer : model.layers) {
    const size_t units = layer.hidden.size();
    std::vector<double> hidden(layer.hidden.begin(), layer.hidden.end());
    std::vector<double> cell(layer.cell.begin(), layer.cell.end());
    for (Channels& frame : signal) {
      Channels both(frame.size() + units);
      std::copy(hidden.begin(), hidden.end(), std::copy(std::begin(frame), std::end(frame), std::begin(both)));
      const Channels gates = convolved(layer.gates, {both}).front();
      for (size_t unit = 0; unit < units; ++unit) {
        cell[unit] =
            logistic(gates[units + unit]) * cell[unit] + logistic(gates[unit]) * std::tanh(gates[2 * units + unit]);
        hidden[unit] = logistic(gates[3 * units + unit]) * std::tanh(cell[unit]);
      }
      frame = Channels(hidden.data(), units);
    }
  }
  return convolved(model.head, signal);
}

Sequence played(const nam::LinearModel& model, Sequence sound) {
  sound.emplace(sound.begin(), 0.0, 1);
  const Sequence output = convolved(model.response, sound);
  return {output.begin() + 1, output.end()};
}

}  // namespace

Signal playScalar(const nam::Architecture& architecture, const Signal& input) {
  Sequence sound;
  for (const float sample : input) {
    sound.emplace_back(sample, 1);
  }
  Signal output;
  for (const Channels& frame : std::visit([&](const auto& model) { return played(model, sound); }, architecture)) {
    output.push_back(static_cast<float>(frame[0]));
  }
  return output;
}

}  // namespace backline::test
