#include "dsp/nam/reader.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "base/error.hpp"
#include "dsp/nam/limits.hpp"
#include "tests/dsp/nam/model_files.hpp"
#include "tests/dsp/nam/scalar_network.hpp"

namespace backline::test {
namespace {

using testing::FloatNear;
using testing::Pointwise;

void expectRefusal(std::string_view file, Fault fault, std::string_view cause) {
  try {
    dsp::readAmpModel(file);
    ADD_FAILURE() << "accepted, in place of: " << cause;
  } catch (const Error& error) {
    EXPECT_THAT(error.what(), testing::AllOf(testing::HasSubstr(std::string(cause)), testing::HasSubstr("; ")));
    EXPECT_EQ(error.fault(), fault) << error.what();
  }
}

/// One channel and one layer, in the older spelling, whose output is its activation's answer to the input.
std::string bareLayer(std::string_view settings, const std::vector<float>& weights = {1, 1, 0, 0, 0, 0, 1, 1}) {
  return modelFile("WaveNet",
                   fmt::format(R"("layers": [{{"input_size": 1, "condition_size": 1, "channels": 1, "dilations": [1], )"
                               R"("kernel_size": 1, "head_size": 1, "head_bias": false, {}}}], "head_scale": 9)",
                               settings),
                   weights);
}

std::string withLayerOption(std::string_view option) {
  return bareLayer(fmt::format(R"("activation": "Tanh", {})", option));
}

Signal answerOf(const std::string& file, const Signal& input) { return playScalar(modelOf(file).architecture, input); }

TEST(AmpModelReader, EachActivationsNameGivesItsCurve) {
  const std::vector<std::pair<std::string, Signal>> curves{
      {R"("Tanh")", {-0.96403F, 0.46212F, 0.99933F}},
      {R"("Sigmoid")", {0.11920F, 0.62246F, 0.98201F}},
      {R"({"type": "SiLU"})", {-0.23841F, 0.31123F, 3.92806F}},
      {R"("Hardswish")", {-0.33333F, 0.29167F, 4}},
      {R"("Softsign")", {-0.66667F, 0.33333F, 0.8F}},
      {R"(["ReLU"])", {0, 0.5F, 4}},
      {R"("LeakyReLU")", {-0.02F, 0.5F, 4}},
      {R"({"type": "LeakyReLU", "negative_slope": 0.2})", {-0.4F, 0.5F, 4}},
      {R"({"type": "PReLU", "negative_slopes": [0.3]})", {-0.6F, 0.5F, 4}},
      {R"("Hardtanh")", {-1, 0.5F, 1}},
      {R"("LeakyHardtanh")", {-1.01F, 0.5F, 1.03F}},
      {R"({"type": "LeakyHardtanh", "min_val": 0, "max_val": 2, "min_slope": 0.1, "max_slope": 0.5})",
       {-0.2F, 0.5F, 3}}};
  for (const auto& [activation, expected] : curves) {
    EXPECT_THAT(answerOf(bareLayer(R"("activation": )" + activation), {-2, 0.5F, 4}),
                Pointwise(FloatNear(1e-5F), expected))
        << activation;
  }
}

TEST(AmpModelReader, AGateIsASigmoidUnlessTheFileNamesAnotherCurve) {
  const std::vector<float> weights{1, 1, 2, 0, 0, 0, 0, 0, 0, 1, 1};  // the gate gets twice the input
  const auto answer = [&](const std::string& gating) {
    return answerOf(bareLayer(R"("activation": "ReLU", )" + gating, weights), {0.25F}).front();
  };
  EXPECT_NEAR(answer(R"("gated": true)"), 0.25 * 0.62246, 1e-5);
  EXPECT_NEAR(answer(R"("gating_mode": ["gated"], "secondary_activation": [null])"), 0.25 * 0.62246, 1e-5);
  EXPECT_NEAR(answer(R"("gating_mode": "gated", "secondary_activation": "Tanh")"), 0.25 * 0.46212, 1e-5);
}

TEST(AmpModelReader, ALinearModelsWeightsAreItsImpulseResponseAndThenItsBias) {
  EXPECT_EQ(answerOf(linearFile({3, 2, 1}, 0.5F), {1, 0, 0, 0}), (Signal{3.5F, 2.5F, 1.5F, 0.5F}));
}

TEST(AmpModelReader, ASizeChoosesTheFirstSubmodelWhoseLimitIsAboveIt) {
  const std::string file = containerFile({{0.33, linearFile({1})}, {0.5, linearFile({2})}, {1, linearFile({3})}});
  for (const auto& [size, gain] : {std::pair(0.0F, 1.0F), {0.32F, 1}, {0.33F, 2}, {0.5F, 3}, {1, 3}}) {
    EXPECT_EQ(playScalar(modelOf(file, size).architecture, {1}), Signal{gain}) << size;
  }
}

TEST(AmpModelReader, AModelWithNoRateHasItsContainersOrElse48Kilohertz) {
  const std::string unrated = edited(linearFile({1}), "48000", "null");
  EXPECT_EQ(modelOf(unrated).rate().hz(), 48000);
  EXPECT_EQ(modelOf(edited(containerFile({{1, unrated}}), "48000", "44100.0")).rate().hz(), 44100);
}

TEST(AmpModelReader, AStatedLoudnessIsBelievedOnlyNearTheMeasuredOne) {
  const auto loudness_db = [](const std::string& metadata) {
    return modelOf(edited(linearFile({0.1F}), "null", metadata)).loudness.value;
  };
  const double measured = loudness_db("null");
  EXPECT_NEAR(modelOf(linearFile({1}, 0.5F)).loudness.value, measured + 20, 0.01);
  EXPECT_NEAR(loudness_db(fmt::format(R"({{"loudness": {}}})", measured - 2)), measured - 2, 0.01);
  EXPECT_NEAR(loudness_db(R"({"loudness": -90})"), measured - 3, 0.01);
  EXPECT_EQ(loudness_db(R"({"loudness": "very"})"), measured);
  EXPECT_EQ(loudness_db("[]"), measured);
}

TEST(AmpModelReader, OptionsThatAreSwitchedOffAreAccepted) {
  EXPECT_NO_THROW(dsp::readAmpModel(withLayerOption(
      R"("head1x1": {"active": false, "groups": 2}, "conv_pre_film": {"active": false}, "slimmable": null, )"
      R"("layer1x1": {"active": true, "groups": 1}, "groups_input": 1, "gating_mode": "none", "new_idea": false)")));
}

TEST(AmpModelReader, EveryOtherOptionIsRefusedByName) {
  const std::string plain = withLayerOption(R"("gated": false)");
  const std::vector<std::pair<std::string, std::string>> cases{
      {withLayerOption(R"("head1x1": {"active": true})"), "config.layers[0].head1x1"},
      {withLayerOption(R"("conv_post_film": {"shift": true})"), "conv_post_film"},
      {withLayerOption(R"("layer1x1": {"active": false, "groups": 1})"), "layer1x1.active = false"},
      {withLayerOption(R"("layer1x1": {"active": true, "groups": 2})"), "layer1x1.groups = 2"},
      {withLayerOption(R"("groups_input_mixin": 4)"), "groups_input_mixin = 4"},
      {withLayerOption(R"("gating_mode": ["blended"])"), R"(gating_mode[0] = "blended")"},
      {withLayerOption(R"("slimmable": {"method": "slice_channels_uniform"})"), "slimmable"},
      {withLayerOption(R"("new_idea": 0)"), "new_idea = 0"},
      {bareLayer(R"("activation": "Fasttanh")"), R"(activation = "Fasttanh")"},
      {bareLayer(R"("activation": {"type": "Hardtanh", "max_val": 2})"), "activation.max_val"},
      {edited(plain, R"("condition_size": 1)", R"("condition_size": 2)"), "condition_size = 2"},
      {edited(plain, R"("head_scale": 9)", R"("head": {"channels": 8})"), "config.head,"},
      {edited(plain, R"("head_scale": 9)", R"("condition_dsp": {})"), "config.condition_dsp"},
      {edited(plain, R"("head_scale": 9)", R"("in_channels": 2)"), "in_channels = 2"},
      {edited(plain, "WaveNet", "ConvNet"), R"(architecture = "ConvNet")"},
      {edited(plain, "0.7.0", "0.8.0"), R"("0.8.0")"},
      {edited(edited(plain, R"("head_size": 1)", R"("head_size": 2)"), "[1,1,", "[1,1,1,"), "2 outputs"},
      {edited(lstmFile(1, 2), R"("input_size": 1)", R"("input_size": 3)"), "input_size = 3"},
      {containerFile({{1, containerFile({{1, plain}})}}), "submodels[0].model.architecture"}};
  for (const auto& [file, option] : cases) {
    expectRefusal(file, Fault::kUnsupported, option);
  }
}

TEST(AmpModelReader, AFileCutShortAnywhereIsRefused) {
  const std::string file = lstmFile(1, 1);
  for (size_t bytes = 1; bytes < file.size(); ++bytes) {
    expectRefusal(std::string_view(file).substr(0, bytes), Fault::kMalformed, "cut short");
  }
}

TEST(AmpModelReader, AFileThatContradictsItselfIsRefusedWithThePlace) {
  const std::string two_arrays = waveNetFile({{.channels = 4}, {.channels = 2}});
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "not an amp model"},
      {"RIFF....WAVEfmt ", "not an amp model"},
      {R"({"name": "a preset"})", "not an amp model"},
      {edited(two_arrays, "\"config\":", "\"config\" "), "broken at byte"},
      {edited(two_arrays, "\"config\"", "\"other\""), "config is missing"},
      {edited(two_arrays, R"("weights": [)", R"("weights": [1,)"), "but its layers take"},
      {bareLayer(R"("activation": "Tanh")", {1, 1}), "2 weights are too few"},
      {edited(two_arrays, R"("weights": [)", R"("weights": [1,null,)"), "weights[1] is null"},
      {edited(two_arrays, R"("weights": [)", R"("weights": [1e39,)"), "weights[0] is 1e+39"},
      {edited(two_arrays, R"("input_size": 4)", R"("input_size": 3)"), "layers[1].input_size is 3 but must be 4"},
      {edited(two_arrays, R"("bottleneck": 2)", R"("bottleneck": 3)"), "layers[1].bottleneck is 3 but must be 2"},
      {edited(two_arrays, "[3,3,3]", "[3,3]"), "kernel_sizes is a list of 2 but must be a list of 3"},
      {edited(two_arrays, "[1,2,4]", "[1,0,4]"), "dilations[1] is 0"},
      {edited(two_arrays, "[1,2,4]", "[1,2.5,4]"), "dilations[1] is 2.5"},
      {edited(two_arrays, "[1,2,4]", "[]"), "dilations is a list of 0"},
      {edited(two_arrays, "48000", "48"), "sample_rate is 48"},
      {bareLayer(R"("activation": {"type": "PReLU", "negative_slopes": []})"), "negative_slopes"},
      {bareLayer(R"("activation": {"type": "LeakyHardtanh", "min_val": 2})"), "min_val"},
      {containerFile({{0.5, two_arrays}}), "max_value is 0.5 but must be at least 1"},
      {containerFile({{1, two_arrays}, {1, two_arrays}}), "submodels[1].max_value"},
      {linearFile({3e38F, 3e38F}), "blows up"},
      {linearFile({1e6F}), "blows up"}};
  for (const auto& [file, cause] : cases) {
    expectRefusal(file, Fault::kMalformed, cause);
  }
}

TEST(AmpModelReader, AFileBeyondALimitIsRefusedWithTheLimit) {
  std::string many_settings = "[";
  for (size_t count = 0; count < dsp::nam::kMostOtherValues; ++count) {
    many_settings += "{},";
  }
  std::string many_numbers(2 * dsp::nam::kMostNumbers + 3, ',');
  for (size_t index = 1; index < many_numbers.size(); index += 2) {
    many_numbers[index] = '0';
  }
  many_numbers.front() = '[';
  const ArrayShape deep{.channels = 1, .dilations = std::vector<size_t>(65, 1)};
  const std::vector<std::pair<std::string, std::string>> cases{
      {std::string(dsp::nam::kMostFileBytes + 1, ' '), "larger than 32 MiB"},
      {std::string(100'000, '['), "more than 32 levels"},
      {many_settings, "more than 100000 settings"},
      {many_numbers, "more than 1000000 numbers"},
      {edited(lstmFile(1, 1), R"("hidden_size": 1)", R"("hidden_size": 1e18)"), "the limit is 128"},
      {waveNetFile({{.dilations = {16385}}}), "dilations[0] is 16385, and the limit is 16384"},
      {waveNetFile({deep, deep}), "130 layers"},
      {waveNetFile({{.channels = 8, .dilations = {16384}, .taps = {10}}}), "remember 1179648 samples"},
      {edited(linearFile(std::vector<float>(60000)), "48000", "192000"), "11.5 billion multiply-adds"},
      {containerFile(std::vector(9, std::pair(1.0, linearFile({1})))), "submodels is a list of 9"}};
  for (const auto& [file, cause] : cases) {
    expectRefusal(file, Fault::kTooLarge, cause);
  }
}

}  // namespace
}  // namespace backline::test
