#include "dsp/nam/engine/network.hpp"

#include "dsp/nam/engine/lstm.hpp"
#include "dsp/nam/engine/wavenet.hpp"

namespace backline::dsp::nam {
namespace {

/// One layer that passes the input straight on, to a head that is the response.
WaveNetModel asWaveNet(const LinearModel& model) {
  const Convolution wire{.weights = {1}, .biases = {0}};
  const Convolution nothing{.weights = {0}, .biases = {0}};
  WaveNetModel wavenet;
  LayerArray& array = wavenet.arrays.emplace_back();
  WaveNetLayer& layer = array.layers.emplace_back();
  array.entry = layer.dilated = wire;
  layer.input_mix = layer.residual = nothing;
  layer.activation.curve = Activation::Curve::kKnees;
  layer.activation.low_slopes = {1};
  array.head = model.response;
  return wavenet;
}

}  // namespace

std::unique_ptr<Network> makeNetwork(const Architecture& architecture, size_t warm_up_frames) {
  if (const auto* wavenet = std::get_if<WaveNetModel>(&architecture)) {
    return std::make_unique<WaveNet>(*wavenet);
  }
  if (const auto* lstm = std::get_if<LstmModel>(&architecture)) {
    return std::make_unique<Lstm>(*lstm, warm_up_frames);
  }
  return std::make_unique<WaveNet>(asWaveNet(std::get<LinearModel>(architecture)));
}

}  // namespace backline::dsp::nam
