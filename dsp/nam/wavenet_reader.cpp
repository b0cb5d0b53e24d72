#include "dsp/nam/wavenet_reader.hpp"

#include <array>
#include <utility>

#include "dsp/nam/limits.hpp"

namespace backline::dsp::nam {
namespace {

using Curve = Activation::Curve;

constexpr float kUsualLeak = 0.01F;

constexpr std::array<std::pair<std::string_view, Curve>, 6> kPlainCurves{{{"Tanh", Curve::kTanh},
                                                                          {"Sigmoid", Curve::kSigmoid},
                                                                          {"SiLU", Curve::kSilu},
                                                                          {"Hardswish", Curve::kHardswish},
                                                                          {"Softsign", Curve::kSoftsign},
                                                                          {"ReLU", Curve::kKnees}}};

/// `field` is a name, or an object with the name as its "type" and the curve's settings.
Activation readActivation(const Field& field, size_t channels) {
  const Field type = field.isObject() ? field["type"] : field;
  const std::string name = type.text();
  const auto allow = [&](std::initializer_list<std::string_view> keys) {
    if (field.isObject()) {
      field.refuseOthers(keys);
    }
  };
  const auto find = [&](std::string_view key) { return field.isObject() ? field.find(key) : std::nullopt; };
  const auto setting = [&](std::string_view key, float usual) { return find(key) ? find(key)->number() : usual; };

  for (const auto& [plain_name, curve] : kPlainCurves) {
    if (name == plain_name) {
      allow({"type"});
      return {.curve = curve};
    }
  }
  if (const std::optional<Field> slopes = find("negative_slopes"); slopes && name == "PReLU") {
    allow({"type", "negative_slopes"});
    Activation prelu{.curve = Curve::kKnees, .low_slopes = slopes->numbers()};
    if (prelu.low_slopes.size() != 1 && prelu.low_slopes.size() != channels) {
      throw slopes->malformed(fmt::format("a list of {}, one a channel", channels));
    }
    return prelu;
  }
  if (name == "LeakyReLU" || name == "PReLU") {
    allow({"type", "negative_slope"});
    return {.curve = Curve::kKnees, .low_slopes = {setting("negative_slope", kUsualLeak)}};
  }
  if (name == "Hardtanh") {
    allow({"type"});
    return {.curve = Curve::kKnees, .low = -1, .high = 1};
  }
  if (name == "LeakyHardtanh" || name == "LeakyHardTanh") {
    allow({"type", "min_val", "max_val", "min_slope", "max_slope"});
    Activation leaky{.curve = Curve::kKnees,
                     .low = setting("min_val", -1),
                     .high = setting("max_val", 1),
                     .low_slopes = {setting("min_slope", kUsualLeak)},
                     .high_slope = setting("max_slope", kUsualLeak)};
    return leaky.low <= leaky.high ? leaky : throw field.malformed("a curve whose min_val is not above its max_val");
  }
  throw type.unsupported();
}

std::optional<Activation> readGate(const Field& array, size_t layer, size_t layers, size_t channels) {
  const Activation sigmoid{.curve = Curve::kSigmoid};
  const std::optional<Field> modes = array.find("gating_mode");
  if (!modes) {
    const std::optional<Field> gated = array.find("gated");
    return gated && gated->flag() ? std::optional(sigmoid) : std::nullopt;
  }
  const Field mode = modes->forLayer(layer, layers);
  if (mode.text() == "none") {
    return std::nullopt;
  }
  if (mode.text() != "gated") {
    throw mode.unsupported();
  }
  const std::optional<Field> curves = array.find("secondary_activation");
  const bool stated = curves && !curves->forLayer(layer, layers).isNull();
  return stated ? readActivation(curves->forLayer(layer, layers), channels) : sigmoid;
}

Convolution readHead(const Field& array, size_t inputs, Weights& weights) {
  const std::optional<Field> head = array.find("head");
  if (!head) {
    return weights.take({.inputs = inputs, .outputs = array["head_size"].count(kMostChannels)},
                        array["head_bias"].flag() ? Bias::kStored : Bias::kAbsent);
  }
  head->refuseOthers({"out_channels", "kernel_size", "bias", "head_dilation"});
  const std::optional<Field> dilation = head->find("head_dilation");
  return weights.take({.inputs = inputs,
                       .outputs = (*head)["out_channels"].count(kMostChannels),
                       .taps = (*head)["kernel_size"].count(kMostTaps),
                       .dilation = dilation ? dilation->count(kLongestDilation) : 1},
                      (*head)["bias"].flag() ? Bias::kStored : Bias::kAbsent);
}

void refuseOtherOptions(const Field& array) {
  array.refuseOthers({"input_size", "condition_size", "channels", "bottleneck", "dilations", "kernel_size",
                      "kernel_sizes", "activation", "gated", "gating_mode", "secondary_activation", "head_size",
                      "head_bias", "head", "groups_input", "groups_input_mixin", "layer1x1"});
  array.refuseUnlessOne({"condition_size", "groups_input", "groups_input_mixin"});
  if (const std::optional<Field> residual = array.find("layer1x1")) {
    residual->refuseOthers({"active", "groups"});
    residual->refuseUnlessOne({"groups"});
    if (const Field active = (*residual)["active"]; !active.flag()) {
      throw active.unsupported();
    }
  }
}

/// `before` is the array that feeds this one, if any.
LayerArray readArray(const Field& array, const LayerArray* before, Weights& weights) {
  refuseOtherOptions(array);
  const size_t inputs = before ? before->entry.outputs : 1;
  if (array["input_size"].count(kMostChannels) != inputs) {
    throw array["input_size"].malformed(std::to_string(inputs));
  }
  const size_t channels = array["channels"].count(kMostChannels);
  const Field width = array.find("bottleneck").value_or(array["channels"]);
  const size_t bottleneck = width.count(kMostChannels);
  if (before && before->head.outputs != bottleneck) {
    throw width.malformed(fmt::format("{}, the size of the head before it", before->head.outputs));
  }
  const std::vector<Field> dilations = array["dilations"].items(kMostLayers);
  const Field taps = array.find("kernel_sizes") ? array["kernel_sizes"] : array["kernel_size"];

  LayerArray result{.entry = weights.take({.inputs = inputs, .outputs = channels}, Bias::kAbsent)};
  for (size_t index = 0; index < dilations.size(); ++index) {
    WaveNetLayer& layer = result.layers.emplace_back();
    layer.activation = readActivation(array["activation"].forLayer(index, dilations.size()), bottleneck);
    layer.gate = readGate(array, index, dilations.size(), bottleneck);
    const size_t outputs = layer.gate ? 2 * bottleneck : bottleneck;
    layer.dilated = weights.take({.inputs = channels,
                                  .outputs = outputs,
                                  .taps = taps.forLayer(index, dilations.size()).count(kMostTaps),
                                  .dilation = dilations[index].count(kLongestDilation)},
                                 Bias::kStored);
    layer.input_mix = weights.take({.outputs = outputs}, Bias::kAbsent);
    layer.residual = weights.take({.inputs = bottleneck, .outputs = channels}, Bias::kStored);
  }
  result.head = readHead(array, bottleneck, weights);
  return result;
}

void checkTotals(const WaveNetModel& model) {
  size_t layers = 0;
  size_t history = 0;
  for (const LayerArray& array : model.arrays) {
    layers += array.layers.size();
    history += array.head.inputs * array.head.reach();
    for (const WaveNetLayer& layer : array.layers) {
      history += layer.dilated.inputs * layer.dilated.reach();
    }
  }
  if (layers > kMostLayers) {
    throw Error(Fault::kTooLarge, "it has {} layers, and the limit is {}; {}", layers, kMostLayers, kUseSmaller);
  }
  if (history > kMostHistory) {
    throw Error(Fault::kTooLarge, "its layers remember {} samples, and the limit is {}; {}", history, kMostHistory,
                kUseSmaller);
  }
  if (const size_t outputs = model.arrays.back().head.outputs; outputs != 1) {
    throw Error(Fault::kUnsupported, "it has {} outputs; choose a mono model", outputs);
  }
}

}  // namespace

WaveNetModel readWaveNet(const Field& config, Weights& weights) {
  config.refuseOthers({"layers", "head_scale", "in_channels"});
  config.refuseUnlessOne({"in_channels"});
  WaveNetModel model;
  for (const Field& array : config["layers"].items(kMostArrays)) {
    model.arrays.push_back(readArray(array, model.arrays.empty() ? nullptr : &model.arrays.back(), weights));
  }
  model.scale = weights.take(1).front();  // "head_scale" only repeats it
  checkTotals(model);
  return model;
}

}  // namespace backline::dsp::nam
