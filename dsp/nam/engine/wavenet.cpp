#include "dsp/nam/engine/wavenet.hpp"

#include <algorithm>
#include <array>

#include "dsp/nam/engine/packing.hpp"
#include "dsp/nam/limits.hpp"

namespace backline::dsp::nam {
namespace {

/// The common curves are applied inside the product; the rest take a pass of their own.
Finish finishOf(const WaveNetLayer& layer) {
  const Activation& activation = layer.activation;
  if (layer.gate) {
    return Finish::kStore;
  }
  if (activation.curve == Activation::Curve::kTanh) {
    return Finish::kTanh;
  }
  const bool leaky = activation.curve == Activation::Curve::kKnees && activation.low == 0 &&
                     activation.high == Activation::kNoKnee && activation.low_slopes.size() == 1 &&
                     activation.low_slopes.front() <= 1;
  return leaky ? Finish::kLeaky : Finish::kStore;
}

size_t widestOf(const WaveNetModel& model) {
  size_t widest = 0;
  for (const LayerArray& array : model.arrays) {
    widest = std::max({widest, array.entry.outputs, 2 * array.head.inputs});
  }
  return widest;
}

Convolution scaled(Convolution convolution, float scale) {
  for (std::vector<float>* values : {&convolution.weights, &convolution.biases}) {
    std::transform(values->begin(), values->end(), values->begin(), [&](float value) { return value * scale; });
  }
  return convolution;
}

}  // namespace

WaveNet::Filter::Filter(const Convolution& shape, Floats packed)
    : input(shape.inputs, shape.reach()),
      dilation(shape.dilation),
      taps(shape.taps),
      outputs(shape.outputs),
      weights(std::move(packed)) {}

WaveNet::Layer::Layer(const WaveNetLayer& model)
    : dilated(model.dilated, packWeights({&model.dilated, &model.input_mix})),
      finish(finishOf(model)),
      activation(model.activation),
      gate(model.gate),
      residual(packWeights({&model.residual})) {}

WaveNet::WaveNet(const WaveNetModel& model)
    : activations_(widestOf(model), 0), handover_(widestOf(model), 0), sources_(kMostTaps + 1) {
  for (const LayerArray& array : model.arrays) {
    const Convolution head = scaled(array.head, &array == &model.arrays.back() ? model.scale : 1);
    arrays_.push_back({.entry = packWeights({&array.entry}),
                       .layers = std::vector<Layer>(array.layers.begin(), array.layers.end()),
                       .head = Filter(head, packWeights({&head}))});
  }
  WaveNet::reset();
}

void WaveNet::process(std::span<float> samples) {
  while (!samples.empty()) {
    playPass(takePass(samples));
  }
}

void WaveNet::reset() {
  // After long silence every signal in the network is constant. So one frame finds them all, if each line is filled
  // with its value before it is read.
  std::array<float, 1> silence{};
  settling_ = true;
  playPass(silence);
  settling_ = false;
}

void WaveNet::playPass(std::span<float> samples) {
  const size_t frames = samples.size();
  Rows signal = input_.past(0);
  std::copy(samples.begin(), samples.end(), signal.first);
  Rows skip = arrays_.front().head.input.advance(frames);
  for (size_t row = 0; row < skip.count; ++row) {
    std::fill_n(skip[row], padded(frames), 0.0F);
  }

  for (auto array = arrays_.begin(); array != arrays_.end(); ++array) {
    const bool last = array + 1 == arrays_.end();
    const Rows entry = array->layers.front().dilated.input.advance(frames);
    multiply({.weights = array->entry.data(), .sources = {&signal, 1}, .output = entry}, frames);

    signal = handover_.past(0).part(0, last ? 0 : entry.count);
    for (auto layer = array->layers.begin(); layer != array->layers.end(); ++layer) {
      playLayer(*layer, skip, layer + 1 == array->layers.end() ? signal : layer[1].dilated.input.advance(frames),
                frames);
    }

    skip = last ? input_.past(0) : array[1].head.input.advance(frames);
    gatherTaps(array->head);
    multiply({.weights = array->head.weights.data(), .sources = {sources_.data(), array->head.taps}, .output = skip},
             frames);
  }
  std::copy_n(skip.first, frames, samples.begin());
}

void WaveNet::playLayer(Layer& layer, Rows skip, Rows next, size_t frames) {
  Filter& dilated = layer.dilated;
  gatherTaps(dilated);
  sources_[dilated.taps] = input_.past(0);
  const Rows sums = activations_.past(0).part(0, dilated.outputs);
  multiply({.weights = dilated.weights.data(),
            .sources = {sources_.data(), dilated.taps + 1},
            .output = sums,
            .finish = layer.finish,
            .other = skip,
            .leak = layer.activation.low_slopes.front()},
           frames);

  const Rows activated = sums.part(0, skip.count);
  if (layer.finish == Finish::kStore) {
    const Rows gates = layer.gate ? sums.part(skip.count, skip.count) : Rows{};
    activate(layer.activation, activated, frames);
    if (layer.gate) {
      activate(*layer.gate, gates, frames);
    }
    gateAndSum(activated, gates, skip, frames);
  }
  multiply({.weights = layer.residual.data(),
            .sources = {&activated, 1},
            .output = next,
            .finish = Finish::kAdd,
            .other = dilated.input.past(0)},
           frames);
}

void WaveNet::gatherTaps(Filter& filter) {
  if (settling_) {
    filter.input.holdStill();
  }
  for (size_t tap = 0; tap < filter.taps; ++tap) {
    sources_[tap] = filter.input.past((filter.taps - 1 - tap) * filter.dilation);
  }
}

}  // namespace backline::dsp::nam
