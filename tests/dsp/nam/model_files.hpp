// .nam files of any shape, with seeded random weights. All in this header, because the benchmarks use it too.
#pragma once

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "dsp/nam/model.hpp"
#include "dsp/nam/reader.hpp"
#include "tests/support/recordings.hpp"

namespace backline::test {

class RandomWeights {
 public:
  explicit RandomWeights(uint32_t seed = 1) : random_(seed) {}

  void add(size_t count, double rms) {
    std::normal_distribution<float> normal(0, static_cast<float>(rms));
    std::generate_n(std::back_inserter(all_), count, [&] { return normal(random_); });
  }

  /// Scaled so that the outputs are `gain` times as strong as the inputs.
  void addMatrix(size_t outputs, size_t inputs, double gain) { add(outputs * inputs, gain / std::sqrt(inputs)); }

  void addValue(float value) { all_.push_back(value); }

  [[nodiscard]] const std::vector<float>& all() const { return all_; }

 private:
  std::mt19937 random_;
  std::vector<float> all_;
};

inline std::string modelFile(std::string_view architecture, std::string_view config,
                             const std::vector<float>& weights) {
  return fmt::format(R"({{"version": "0.7.0", "sample_rate": 48000, "architecture": "{}", "config": {{{}}}, )"
                     R"("metadata": null, "weights": [{}]}})",
                     architecture, config, fmt::join(weights, ","));
}

struct ArrayShape {
  size_t channels = 4;
  std::vector<size_t> dilations = {1, 2, 4};
  std::vector<size_t> taps = {3};  ///< One for all layers, or one for each.
  std::string activation = R"("Tanh")";
  bool gated = false;
  size_t bottleneck = channels;
  size_t head_taps = 1;
  size_t head_dilation = 1;
};

/// `drive` is the gain into the first array.
inline std::string waveNetFile(const std::vector<ArrayShape>& arrays, uint32_t seed = 1, double drive = 3) {
  RandomWeights weights(seed);
  std::vector<std::string> configs;
  size_t inputs = 1;
  for (const ArrayShape& array : arrays) {
    const size_t width = array.bottleneck * (array.gated ? 2 : 1);
    const size_t outputs = &array == &arrays.back() ? 1 : (&array)[1].bottleneck;
    std::vector<size_t> taps = array.taps;
    taps.resize(array.dilations.size(), taps.front());
    weights.addMatrix(array.channels, inputs, configs.empty() ? drive : 1);
    for (const size_t layer_taps : taps) {
      weights.addMatrix(width, array.channels * layer_taps, 1);
      weights.add(width, 0.2);
      weights.add(width, 1);
      weights.addMatrix(array.channels, array.bottleneck, 0.4);
      weights.add(array.channels, 0.1);
    }
    weights.addMatrix(outputs, array.bottleneck * array.head_taps, 1);
    weights.add(outputs, 0.2);
    configs.push_back(
        fmt::format(R"({{"input_size": {}, "condition_size": 1, "channels": {}, "bottleneck": {}, "dilations": [{}], )"
                    R"("kernel_sizes": [{}], "activation": {}, "gated": {}, )"
                    R"("head": {{"out_channels": {}, "kernel_size": {}, "head_dilation": {}, "bias": true}}}})",
                    inputs, array.channels, array.bottleneck, fmt::join(array.dilations, ","), fmt::join(taps, ","),
                    array.activation, array.gated, outputs, array.head_taps, array.head_dilation));
    inputs = array.channels;
  }
  weights.addValue(0.1F);
  return modelFile("WaveNet", fmt::format(R"("layers": [{}], "head_scale": 0.1)", fmt::join(configs, ", ")),
                   weights.all());
}

inline std::string standardWaveNetFile() {
  const std::vector<size_t> dilations{1, 2, 4, 8, 16, 32, 64, 128, 256, 512};
  return waveNetFile({{.channels = 16, .dilations = dilations}, {.channels = 8, .dilations = dilations}});
}

/// A2 Lite has 3 channels, and A2 Full 8.
inline std::string a2File(size_t channels) {
  std::vector<size_t> taps(23, 6);
  taps[14] = taps[15] = 15;
  return waveNetFile(
      {{.channels = channels,
        .dilations = {1, 3, 7, 17, 41, 101, 239, 1, 3, 7, 17, 41, 101, 239, 1, 13, 1, 3, 7, 17, 41, 101, 239},
        .taps = taps,
        .activation = R"("LeakyReLU")",
        .head_taps = 16}});
}

inline std::string lstmFile(size_t layers, size_t units) {
  RandomWeights weights;
  for (size_t layer = 0; layer < layers; ++layer) {
    weights.addMatrix(4 * units, (layer == 0 ? 1 : units) + units, 1);
    weights.add(4 * units + 2 * units, 0.3);
  }
  weights.addMatrix(1, units, 1);
  weights.addValue(0.05F);
  return modelFile("LSTM", fmt::format(R"("input_size": 1, "hidden_size": {}, "num_layers": {})", units, layers),
                   weights.all());
}

inline std::string linearFile(std::vector<float> response, float bias = 0) {
  const std::string config = fmt::format(R"("receptive_field": {}, "bias": true)", response.size());
  response.push_back(bias);
  return modelFile("Linear", config, response);
}

/// Each model with its "max_value".
inline std::string containerFile(const std::vector<std::pair<double, std::string>>& models) {
  std::vector<std::string> entries;
  entries.reserve(models.size());
  for (const auto& [max_value, model] : models) {
    entries.push_back(fmt::format(R"({{"max_value": {}, "model": {}}})", max_value, model));
  }
  return modelFile("SlimmableContainer", fmt::format(R"("submodels": [{}])", fmt::join(entries, ", ")), {});
}

/// `file` with the first `from` in it, which must be there, replaced.
inline std::string edited(std::string file, std::string_view from, std::string_view to) {
  return file.replace(file.find(from), from.size(), to);
}

inline dsp::nam::Model modelOf(std::string_view file, float size = 1) {
  return dynamic_cast<const dsp::nam::Capture&>(*dsp::readAmpModel(file)).atSize(size);
}

/// Real captures, which live outside the repository beside the recordings.
inline std::filesystem::path capturesFolder() { return recordingsFolder().parent_path() / "amp-models"; }

/// Empty if it is absent.
inline std::string captureFile(std::string_view name) {
  std::ostringstream text;
  text << std::ifstream(capturesFolder() / fmt::format("{}.nam", name)).rdbuf();
  return text.str();
}

/// A fixture whose tests skip, and say why, where the captures are absent.
class WithCaptures : public testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(capturesFolder() / "input.wav")) {
      GTEST_SKIP() << "needs the captures in " << capturesFolder();
    }
  }
};

}  // namespace backline::test
