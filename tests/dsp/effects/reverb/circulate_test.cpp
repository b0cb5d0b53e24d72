#include "dsp/effects/reverb/circulate.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include "tests/dsp/instruction_sets.hpp"
#include "tests/support/signals.hpp"

namespace backline::test {
namespace {

/// A circuit with random sound in its lines, and all that a hop of it writes.
class NoisyCircuit {
 public:
  NoisyCircuit(size_t lines, float pole) : circuit_{.lines = lines} {
    for (size_t line = 0; line < lines; ++line) {
      const auto angle = static_cast<float>(line);
      circuit_.taps[line] = &taps_[line * dsp::kHopFrames];
      circuit_.heads[line] = &heads_[line * dsp::kHopFrames];
      circuit_.gain[line] = pole == 0 ? 1 : 1 - 0.02F * angle;
      circuit_.pole[line] = pole * (1 - 0.05F * angle);
      circuit_.first_turn[line / 2] = {std::cos(angle), std::sin(angle)};
      circuit_.next_turn[line / 2] = {std::cos(angle + 0.005F), std::sin(angle + 0.005F)};
    }
    taps_.resize(lines * dsp::kHopFrames);
    heads_.resize(taps_.size());
  }

  /// The heads, and then the output.
  Signal run(decltype(dsp::circulate) circulate, const dsp::StereoHop& input) {
    dsp::StereoHop output;
    circulate(circuit_, input, output);
    return joined(joined(heads_, output.left), output.right);
  }

  [[nodiscard]] double gainDb() const { return levelDb(heads_) - levelDb(taps_); }

 private:
  Signal taps_ = noise(0.1, 1);
  Signal heads_ = silence(0.1);
  dsp::Circuit circuit_;
};

TEST(Circulate, EveryInstructionSetAgreesWithTheScalarVersion) {
  dsp::StereoHop input;
  input.left[3] = 1;
  input.right[30] = -2;
  forEachInstructionSet([&] {
    for (const size_t lines : {dsp::kFewestLines, dsp::kMostLines}) {
      NoisyCircuit vectors(lines, 0.9F);
      NoisyCircuit scalar(lines, 0.9F);
      for (int hop = 0; hop < 3; ++hop) {
        EXPECT_LT(residualDb(vectors.run(dsp::circulate, input), scalar.run(dsp::circulateScalar, input)), -120);
      }
    }
  });
}

TEST(Circulate, TheMatrixNeitherGainsNorLoses) {
  for (const size_t lines : {dsp::kFewestLines, dsp::kMostLines}) {
    NoisyCircuit circuit(lines, 0);
    circuit.run(dsp::circulate, {});
    EXPECT_NEAR(circuit.gainDb(), 0, 1e-4);
  }
}

}  // namespace
}  // namespace backline::test
