#include "dsp/nam/reader.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/names.hpp"
#include "dsp/nam/audition.hpp"
#include "dsp/nam/field.hpp"
#include "dsp/nam/limits.hpp"
#include "dsp/nam/model.hpp"
#include "dsp/nam/wavenet_reader.hpp"
#include "dsp/nam/weights.hpp"

namespace backline::dsp::nam {
namespace {

constexpr std::array<std::string_view, 3> kVersions{"0.5.", "0.6.", "0.7."};

/// A stated loudness is believed to within this of the measured one. Less would overrule honest files, which were
/// measured with another guitar; more would let a wrong one make a preset leap out.
constexpr double kLargestDisagreementDb = 3;

/// No amplifier's output is recorded anywhere near this; a model that gets here is broken.
constexpr Decibels kLoudest{60};

void checkVersion(const Field& file) {
  const std::string version = file["version"].text();
  if (std::none_of(kVersions.begin(), kVersions.end(), [&](auto known) { return version.starts_with(known); })) {
    throw Error(Fault::kUnsupported, "its format is version {}; choose a model of version 0.5 to 0.7",
                inQuotes(version));
  }
}

std::optional<SampleRate> readRate(const Field& file) {
  const std::optional<Field> rate = file.find("sample_rate");
  if (!rate || rate->number() == -1) {  // the format's "unknown"
    return std::nullopt;
  }
  if (rate->number() < kLowestRate.hz() || rate->number() > kHighestRate.hz()) {
    throw rate->malformed(fmt::format("from {} to {}", kLowestRate.hz(), kHighestRate.hz()));
  }
  return SampleRate(std::round(rate->number()));
}

/// Metadata is free in form, and nothing in it is a reason to refuse a file.
std::optional<Decibels> statedLoudness(const Field& file) {
  const std::optional<Field> metadata = file.find("metadata");
  const std::optional<Field> loudness = metadata && metadata->isObject() ? metadata->find("loudness") : std::nullopt;
  return loudness && loudness->isNumber() ? std::optional(Decibels{loudness->number()}) : std::nullopt;
}

LstmModel readLstm(const Field& config, Weights& weights) {
  config.refuseOthers({"input_size", "hidden_size", "num_layers", "in_channels", "out_channels"});
  config.refuseUnlessOne({"input_size", "in_channels", "out_channels"});
  const size_t units = config["hidden_size"].count(kMostChannels);
  LstmModel model{.layers = std::vector<LstmLayer>(config["num_layers"].count(kMostLstmLayers))};
  size_t inputs = 1;
  for (LstmLayer& layer : model.layers) {
    layer.gates = weights.take({.inputs = inputs + units, .outputs = 4 * units}, Bias::kStored);
    layer.hidden = weights.take(units);
    layer.cell = weights.take(units);
    inputs = units;
  }
  model.head = weights.take({.inputs = units}, Bias::kStored);
  return model;
}

LinearModel readLinear(const Field& config, Weights& weights) {
  // "implementation" chooses a method of computing the same sum.
  config.refuseOthers({"receptive_field", "bias", "implementation", "in_channels", "out_channels"});
  config.refuseUnlessOne({"in_channels", "out_channels"});
  Convolution response = weights.take({.taps = config["receptive_field"].count(kLongestResponse)},
                                      config["bias"].flag() ? Bias::kStored : Bias::kAbsent);
  std::reverse(response.weights.begin(), response.weights.end());  // here the file has the current sample's first
  return {std::move(response)};
}

Architecture readArchitecture(const Field& file, Weights& weights) {
  const std::string name = file["architecture"].text();
  if (name == "WaveNet") {
    return readWaveNet(file["config"], weights);
  }
  if (name == "LSTM") {
    return readLstm(file["config"], weights);
  }
  if (name == "Linear") {
    return readLinear(file["config"], weights);
  }
  throw file["architecture"].unsupported();
}

/// `container_rate` stands in for a rate that the model does not state.
Model readModel(const Field& file, std::optional<SampleRate> container_rate) {
  checkVersion(file);
  Weights weights(file["weights"]);
  const std::optional<SampleRate> rate = readRate(file);
  Model model{.architecture = readArchitecture(file, weights), .stated_rate = rate ? rate : container_rate};
  weights.expectEnd();
  if (const double cost = static_cast<double>(weights.size()) * model.rate().hz(); cost > kMostMultiplyAddsPerSecond) {
    throw Error(Fault::kTooLarge, "it takes {:.1f} billion multiply-adds a second, and the limit is {}; {}", cost / 1e9,
                kMostMultiplyAddsPerSecond / 1e9, kUseSmaller);
  }

  const auto [measured, inverts] = audition(model);
  if (!(measured.value < kLoudest.value)) {
    throw Error(Fault::kMalformed, "its output blows up when a guitar is played through it; {}", kExportAgain);
  }
  model.loudness = {std::clamp(statedLoudness(file).value_or(measured).value, measured.value - kLargestDisagreementDb,
                               measured.value + kLargestDisagreementDb)};
  model.inverts = inverts;
  return model;
}

std::vector<Model> readContainer(const Field& file) {
  checkVersion(file);
  if (const std::optional<Field> weights = file.find("weights")) {
    Weights(*weights).expectEnd();
  }
  file["config"].refuseOthers({"submodels"});
  const std::vector<Field> entries = file["config"]["submodels"].items(kMostSubmodels);
  std::vector<Model> models;
  for (const Field& entry : entries) {
    const float below_size = entry["max_value"].number();
    if (!models.empty() && below_size <= models.back().below_size) {
      throw entry["max_value"].malformed("above the one before it");
    }
    if (&entry == &entries.back() && below_size < 1) {
      throw entry["max_value"].malformed("at least 1");
    }
    models.push_back(readModel(entry["model"], readRate(file)));
    models.back().below_size = below_size;
  }
  return models;
}

}  // namespace
}  // namespace backline::dsp::nam

namespace backline::dsp {

AssetPtr readAmpModel(std::string_view json) {
  const nam::Field file = nam::Field::parse(json);
  auto capture = std::make_shared<nam::Capture>();
  if (file["architecture"].text() == "SlimmableContainer") {
    capture->models = nam::readContainer(file);
  } else {
    capture->models.push_back(nam::readModel(file, std::nullopt));
  }
  return capture;
}

}  // namespace backline::dsp
