// What a Neural Amp Modeler file says, as plain values: checked, and in no way arranged for speed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <variant>
#include <vector>

#include "dsp/core/units.hpp"
#include "dsp/effect/asset.hpp"

namespace backline::dsp::nam {

/// Causal. Tap 0 takes the oldest sample, and the last tap the current one.
struct Convolution {
  size_t inputs = 1;
  size_t outputs = 1;
  size_t taps = 1;
  size_t dilation = 1;
  std::vector<float> weights;
  std::vector<float> biases;  ///< One for each output; zeros if the file has none.

  [[nodiscard]] float weight(size_t output, size_t input, size_t tap) const {
    return weights[(output * inputs + input) * taps + tap];
  }

  /// How many frames it looks back.
  [[nodiscard]] size_t reach() const { return (taps - 1) * dilation; }
};

struct Activation {
  /// kKnees is the identity from `low` to `high` and a straight line beyond each: ReLU, Hardtanh and their leaky kin.
  enum class Curve { kTanh, kSigmoid, kSilu, kHardswish, kSoftsign, kKnees };
  static constexpr float kNoKnee = std::numeric_limits<float>::max();

  Curve curve = Curve::kTanh;
  float low = 0;
  float high = kNoKnee;
  std::vector<float> low_slopes = {0};  ///< One for all channels, or one for each.
  float high_slope = 0;

  [[nodiscard]] float lowSlope(size_t channel) const { return low_slopes[low_slopes.size() == 1 ? 0 : channel]; }
};

struct WaveNetLayer {
  Convolution dilated;
  Convolution input_mix;
  Activation activation;
  std::optional<Activation> gate;  ///< For the second half of the dilated convolution's outputs.
  Convolution residual;
};

struct LayerArray {
  Convolution entry;
  std::vector<WaveNetLayer> layers;
  Convolution head;
};

struct WaveNetModel {
  std::vector<LayerArray> arrays;
  float scale = 1;
};

struct LstmLayer {
  Convolution gates;  ///< From the layer's input and then its own output, to the gates i, f, g and o.
  std::vector<float> hidden;
  std::vector<float> cell;
};

struct LstmModel {
  std::vector<LstmLayer> layers;
  Convolution head;
};

/// An impulse response.
struct LinearModel {
  Convolution response;
};

using Architecture = std::variant<WaveNetModel, LstmModel, LinearModel>;

struct Model {
  static constexpr SampleRate kUsualRate{48000};

  Architecture architecture;
  std::optional<SampleRate> stated_rate;
  Decibels loudness;  ///< The RMS level of its output for a guitar at the usual level.
  bool inverts = false;
  float below_size = 1;  ///< In a container, it plays at sizes below this.

  [[nodiscard]] SampleRate rate() const { return stated_rate.value_or(kUsualRate); }
};

/// A whole file: one model, or a container's from the smallest to the largest.
struct Capture final : Asset {
  std::vector<Model> models;

  /// `size` is from 0 to 1.
  [[nodiscard]] const Model& atSize(float size) const {
    return *std::find_if(models.begin(), models.end() - 1, [&](const Model& model) { return size < model.below_size; });
  }
};

}  // namespace backline::dsp::nam
