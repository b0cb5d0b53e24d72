#include "dsp/nam/engine/network.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "tests/dsp/instruction_sets.hpp"
#include "tests/dsp/nam/model_files.hpp"
#include "tests/dsp/nam/scalar_network.hpp"
#include "tests/support/property.hpp"
#include "tests/support/signals.hpp"

namespace backline::test {
namespace {

/// In blocks of the given lengths, taken in turn.
Signal playNetwork(dsp::nam::Network& network, Signal signal, const std::vector<size_t>& blocks = {64}) {
  for (size_t done = 0, turn = 0; done < signal.size(); ++turn) {
    const size_t frames = std::min(blocks[turn % blocks.size()], signal.size() - done);
    network.process(std::span(signal).subspan(done, frames));
    done += frames;
  }
  return signal;
}

Signal playCold(const dsp::nam::Architecture& architecture, const Signal& input,
                const std::vector<size_t>& blocks = {64}) {
  return playNetwork(*dsp::nam::makeNetwork(architecture, 0), input, blocks);
}

/// Checks each instruction set that this processor has against the scalar reference, in blocks of every tile's width,
/// and against itself in other blocks.
void expectEveryTargetToAgree(const std::string& file, double seconds = 0.012) {
  const dsp::nam::Architecture architecture = modelOf(edited(file, "48000", "8000")).architecture;  // quicker to read
  const Signal input = noise(seconds, 0.3F);
  const Signal expected = playScalar(architecture, input);
  forEachInstructionSet([&] {
    const Signal output = playCold(architecture, input, {64, 1, 7, 128, 70, 17, 300});
    EXPECT_LT(residualDb(output, expected), -100);
    EXPECT_TRUE(output == playCold(architecture, input, {33}));
  });
}

TEST(Network, EveryInstructionSetPlaysWaveNetsOfEveryWidth) {
  for (const size_t channels : {1, 2, 3, 4, 5, 6, 7, 8, 9, 16}) {
    SCOPED_TRACE(channels);
    expectEveryTargetToAgree(waveNetFile({{.channels = channels, .dilations = {1, 37}},
                                          {.channels = (channels + 1) / 2, .activation = R"("LeakyReLU")"}}));
  }
}

TEST(Network, EveryInstructionSetPlaysEveryActivationPlainAndGated) {
  for (const char* activation :
       {R"("Tanh")", R"("ReLU")", R"("Sigmoid")", R"("SiLU")", R"("Hardswish")", R"("Softsign")", R"("Hardtanh")",
        R"({"type": "LeakyReLU", "negative_slope": 1.5})", R"({"type": "PReLU", "negative_slopes": [0.1, -0.2, 0.7]})",
        R"({"type": "LeakyHardtanh", "min_val": -0.3, "max_val": 0.6, "min_slope": 0.1, "max_slope": 0.2})"}) {
    SCOPED_TRACE(activation);
    expectEveryTargetToAgree(waveNetFile({{.channels = 3, .dilations = {1, 5}, .activation = activation},
                                          {.channels = 3, .dilations = {2}, .activation = activation, .gated = true}}));
  }
}

TEST(Network, EveryInstructionSetPlaysBottlenecksLongHeadsAndMixedKernels) {
  expectEveryTargetToAgree(
      waveNetFile({{.channels = 5, .taps = {1, 15, 2}, .bottleneck = 3, .head_taps = 16},
                   {.channels = 2, .dilations = {239, 3}, .bottleneck = 4, .head_taps = 3, .head_dilation = 70},
                   {.channels = 4, .dilations = {64}, .gated = true, .bottleneck = 2}}),
      0.05);
}

TEST(Network, EveryInstructionSetPlaysLstms) {
  for (const auto& [layers, units] : {std::pair(1, 1), {1, 3}, {2, 8}, {1, 16}, {3, 18}, {1, 29}}) {
    SCOPED_TRACE(units);
    expectEveryTargetToAgree(lstmFile(layers, units));
  }
}

TEST(Network, EveryInstructionSetPlaysLinearModels) {
  expectEveryTargetToAgree(linearFile({0.5F}, 0.1F));
  expectEveryTargetToAgree(linearFile(noise(0.007, 0.05F), 0.1F), 0.03);
}

TEST(Network, ADelayOfAnyLengthIsExactInBlocksOfAnyLength) {
  const Signal input = noise(0.06, 0.3F);
  forAll([&] {
    const auto lag = *rc::gen::resize(100, rc::gen::inRange<size_t>(0, 420));
    const auto blocks =
        *rc::gen::container<std::vector<size_t>>(3, rc::gen::resize(100, rc::gen::inRange<size_t>(1, 129)));
    dsp::nam::LinearModel delay;
    delay.response = {.taps = 2, .dilation = lag + 1, .weights = {1, 0}, .biases = {0}};
    Signal expected = joined(Signal(lag + 1), input);
    expected.resize(input.size());
    RC_ASSERT(playCold(delay, input, blocks) == expected);
  });
}

TEST(Network, AResetWaveNetIsAsAfterLongSilenceToTheLastBit) {
  const auto network = dsp::nam::makeNetwork(modelOf(a2File(3)).architecture, 0);
  const Signal input = noise(0.05, 0.3F);
  playNetwork(*network, input);
  playNetwork(*network, silence(0.14));
  const Signal after_silence = playNetwork(*network, input);
  playNetwork(*network, Signal(77, std::numeric_limits<float>::quiet_NaN()));
  network->reset();
  EXPECT_TRUE(playNetwork(*network, input) == after_silence);
}

TEST(Network, AResetLstmIsAsItWasAfterItsWarmUp) {
  const dsp::nam::Architecture lstm = modelOf(lstmFile(2, 5)).architecture;
  const Signal input = noise(0.01, 0.3F);
  const Signal warmed = cut(playCold(lstm, joined(silence(0.01), input)), 0.01, 0.02);
  const auto network = dsp::nam::makeNetwork(lstm, input.size());
  playNetwork(*network, Signal(77, std::numeric_limits<float>::quiet_NaN()));
  network->reset();
  EXPECT_TRUE(playNetwork(*network, input) == warmed);
}

}  // namespace
}  // namespace backline::test
