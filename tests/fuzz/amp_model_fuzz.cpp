// Amp model files: raw bytes, and sound files of each architecture with their settings and weights replaced. What the
// reader accepts must play, the same in blocks of any length.
// Links: backline::dsp
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "dsp/nam/engine/network.hpp"
#include "dsp/nam/reader.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace backline::test {
namespace {

/// The input chooses a value for each '#' (a size), '@' (an activation), '?' (a flag) and '~' (a gating mode).
constexpr std::array<std::string_view, 5> kConfigs{
    R"("Linear","config":{"receptive_field":#,"bias":?})",
    R"("LSTM","config":{"input_size":1,"hidden_size":#,"num_layers":#})",
    R"("WaveNet","config":{"layers":[{"input_size":1,"channels":#,"kernel_size":#,"dilations":[#,200],"gated":?,
        "activation":@,"head_size":1,"head_bias":?}]})",
    R"("WaveNet","config":{"layers":[{"input_size":1,"channels":#,"bottleneck":#,"kernel_sizes":[#,#],"dilations":[#,#],
        "activation":[@,@],"gating_mode":[~,~],"secondary_activation":@,
        "head":{"out_channels":1,"kernel_size":#,"head_dilation":#,"bias":?}}]})",
    R"("WaveNet","config":{"layers":[{"input_size":1,"channels":#,"kernel_size":#,"dilations":[#],"activation":@,
        "head_size":#,"head_bias":?},{"input_size":#,"channels":#,"bottleneck":#,"kernel_size":#,"dilations":[#],
        "activation":@,"gating_mode":~,"head_size":#,"head_bias":?}]})"};
constexpr std::array<std::string_view, 12> kSizes{"1", "2", "3", "4", "5", "7", "9", "17", "65", "0", "-1", "1e30"};
constexpr std::array<std::string_view, 9> kActivations{R"("Tanh")",
                                                       R"("ReLU")",
                                                       R"("SiLU")",
                                                       R"("Hardswish")",
                                                       R"("Softsign")",
                                                       R"("Hardtanh")",
                                                       R"("Sigmoid")",
                                                       R"({"type":"PReLU","negative_slopes":[0.5,2,-1]})",
                                                       R"({"type":"LeakyHardtanh","max_val":0})"};
constexpr std::array<std::string_view, 2> kFlags{"true", "false"};
constexpr std::array<std::string_view, 3> kGatings{R"("none")", R"("gated")", R"("blended")"};
constexpr std::array<std::string_view, 8> kWeights{"0.1", "-0.2", "0.5", "0", "-1", "3", "1e-42", "3e38"};

/// More would only make each case slower.
constexpr size_t kMostFuzzedWeights = 600;

std::string_view choose(FuzzInput& input, std::span<const std::string_view> choices) {
  const size_t byte = input.empty() ? 0 : input[0];
  input = input.subspan(input.empty() ? 0 : 1);
  return choices[byte % choices.size()];
}

/// All of a file up to its weights. Now and then, bytes of the input stand in for a value.
std::string opening(FuzzInput& input) {
  std::string text = R"({"version":"0.7.0","sample_rate":8000,"architecture":)";
  for (const char letter : choose(input, kConfigs)) {
    const size_t kind = std::string_view("#@?~").find(letter);
    if (kind == std::string_view::npos) {
      text += letter;
    } else if (input.size() > 1 && input[0] == UINT8_MAX) {
      const FuzzInput piece = takePiece(input = input.subspan(1));
      text.append(piece.begin(), piece.end());
    } else {
      text +=
          choose(input, std::array<std::span<const std::string_view>, 4>{kSizes, kActivations, kFlags, kGatings}[kind]);
    }
  }
  return text;
}

std::string withWeights(const std::string& opening, size_t count, FuzzInput input) {
  std::vector<std::string_view> weights;
  while (weights.size() < count) {
    weights.push_back(choose(input, kWeights));
  }
  return fmt::format(R"({},"weights":[{}]}})", opening, fmt::join(weights, ","));
}

void playTwice(const dsp::nam::Model& model, size_t block_frames) {
  const auto network = dsp::nam::makeNetwork(model.architecture, 1);
  std::array<float, 700> whole{0.5F, -0.25F};
  auto in_blocks = whole;
  network->process(whole);
  network->reset();
  for (size_t done = 0; done < whole.size(); done += block_frames) {
    network->process(std::span(in_blocks).subspan(done, std::min(block_frames, whole.size() - done)));
  }
  for (size_t frame = 0; frame < whole.size(); ++frame) {
    require(whole[frame] == in_blocks[frame] || (std::isnan(whole[frame]) && std::isnan(in_blocks[frame])));
  }
}

/// Returns the complaint, if there is one.
std::string readAndPlay(std::string_view file) {
  try {
    const dsp::AssetPtr asset = dsp::readAmpModel(file);
    playTwice(dynamic_cast<const dsp::nam::Capture&>(*asset).atSize(0), 1 + file.size() % 128);
    return {};
  } catch (const Error& error) {
    std::string sentence = error.what();
    require(sentence.size() < 300 && sentence.find('\n') == std::string::npos);
    return sentence;
  }
}

}  // namespace

void fuzz(FuzzInput input) {
  readAndPlay(std::string(input.begin(), input.end()));

  // Given too many weights, the reader says how many the layers take.
  const std::string start = opening(input);
  const std::string complaint = readAndPlay(withWeights(start, kMostFuzzedWeights, {}));
  constexpr std::string_view kTake = "weights but its layers take ";
  if (const size_t place = complaint.find(kTake); complaint.starts_with("it has ") && place != std::string::npos) {
    const std::string file = withWeights(start, std::stoul(complaint.substr(place + kTake.size())), input);
    readAndPlay(input.size() % 4 != 0 ? file
                                      : fmt::format(R"({{"version":"0.7.0","architecture":"SlimmableContainer",)"
                                                    R"("config":{{"submodels":[{{"max_value":{},"model":{}}}]}}}})",
                                                    choose(input, kSizes), file));
  }
}

}  // namespace backline::test
