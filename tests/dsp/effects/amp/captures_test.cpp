// Real captures, against what the format's own player makes of them.
#include <gtest/gtest.h>

#include "dsp/effects/amp/amp.hpp"
#include "tests/dsp/instruction_sets.hpp"
#include "tests/dsp/nam/model_files.hpp"
#include "tests/dsp/nam/scalar_network.hpp"
#include "tests/support/loudness.hpp"
#include "tests/support/pedal.hpp"

namespace backline::test {
namespace {

/// The start of a file beside the captures.
Signal besideCaptures(const std::string& name, double seconds) {
  return cut(readRecording(capturesFolder() / name), 0, seconds);
}

TEST_F(WithCaptures, EachPlaysAsItsReferenceOutput) {
  constexpr double kSeconds = 0.3;
  const Signal guitar = besideCaptures("input.wav", kSeconds);
  const auto residual_db = [&](const std::string& name, const std::string& settings, const std::string& suffix) {
    Pedal pedal(dsp::Amp::kType, settings, kTestRate, dsp::readAmpModel(captureFile(name)));
    return residualDb(leftOf(pedal.play(guitar)), besideCaptures(name + suffix, kSeconds));
  };
  for (const char* name :
       {"wavenet_a1_standard", "obsidian", "A2", "slimmable_container", "wavenet", "lstm", "lstm_2x12_random"}) {
    EXPECT_LT(residual_db(name, "raw=on", ".out.wav"), -80) << name;
  }
  EXPECT_LT(residual_db("A2", "raw=on size=0", ".slim0.out.wav"), -80);
}

TEST_F(WithCaptures, EveryInstructionSetAgreesWithTheScalarReferenceAtHighGain) {
  const Signal guitar = besideCaptures("input.wav", 0.02);
  const dsp::AssetPtr model = dsp::readAmpModel(captureFile("obsidian"));
  const Signal expected = playScalar(dynamic_cast<const dsp::nam::Capture&>(*model).atSize(1).architecture, guitar);
  forEachInstructionSet([&] {
    EXPECT_LT(residualDb(leftOf(Pedal(dsp::Amp::kType, "raw=on", kTestRate, model).play(guitar)), expected), -90);
  });
}

TEST_F(WithCaptures, TheyComeOutAboutEquallyLoud) {
  const Signal guitar = atLoudness(besideCaptures("input.wav", 1), kNormalLufs);
  for (const char* name : {"wavenet_a1_standard", "obsidian", "A2", "slimmable_container", "wavenet", "lstm"}) {
    Pedal pedal(dsp::Amp::kType, "", kTestRate, dsp::readAmpModel(captureFile(name)));
    EXPECT_NEAR(stereoLoudnessLufs(pedal.play(guitar)), kNormalLufs, 4) << name;
  }
}

}  // namespace
}  // namespace backline::test
