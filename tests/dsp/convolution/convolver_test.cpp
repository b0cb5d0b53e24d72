#include "dsp/convolution/convolver.hpp"

#include <gtest/gtest.h>

#include <limits>

#include "tests/dsp/convolution/responses.hpp"
#include "tests/dsp/instruction_sets.hpp"
#include "tests/support/property.hpp"

namespace backline::test {
namespace {

/// `cuts` are the blocks' lengths, used over and over.
Signal convolveIn(dsp::Convolver& convolver, Signal samples, const std::vector<size_t>& cuts = {64}) {
  std::span<float> rest = samples;
  for (size_t block = 0; !rest.empty(); ++block) {
    const size_t frames = std::min(cuts[block % cuts.size()], rest.size());
    convolver.process(rest.first(frames));
    rest = rest.subspan(frames);
  }
  return samples;
}

TEST(Convolver, IsExactWithNoLatencyAtEveryLengthWhereItsLayoutChanges) {
  const Signal input = noise(0.7, 0.1F, 2);
  for (const size_t taps : {1U, 63U, 64U, 65U, 128U, 129U, 4096U, 4097U, 8191U, 8192U, 9600U, 32768U}) {
    const Signal response = dyingNoise(taps);
    dsp::Convolver convolver(response);
    EXPECT_LT(residualDb(convolveIn(convolver, input, {50}), convolved(input, response)), -120) << taps;
  }
}

TEST(Convolver, PlaysTheLongestResponseToItsLastTapAndThenFallsExactlySilent) {
  const Signal response = dyingNoise(dsp::kHighestRate.frames(dsp::kLongestResponse));
  dsp::Convolver convolver(response);
  const Signal output = convolveIn(convolver, joined({1}, Signal(response.size() + 9000)));
  EXPECT_LT(residualDb(output, response), -120);
  EXPECT_TRUE(Signal(output.end() - 1000, output.end()) == Signal(1000));
}

TEST(Convolver, GivesTheSameBitsWhereverTheBlocksAreCutAcrossSleepAndWaking) {
  const Signal response = dyingNoise(4500);
  const Signal input = joined(joined(noise(0.0213, 0.1F), silence(0.15)), noise(0.1, 0.1F));
  dsp::Convolver convolver(response);
  const Signal whole = convolveIn(convolver, input, {input.size()});
  EXPECT_LT(residualDb(whole, convolved(input, response)), -120);
  forAll(
      [&] {
        const auto cuts = *rc::gen::nonEmpty(rc::gen::container<std::vector<size_t>>(rc::gen::inRange<size_t>(1, 200)));
        convolver.clear();
        RC_ASSERT(convolveIn(convolver, input, cuts) == whole);
      },
      30);
}

TEST(Convolver, ClearingForgetsNaNInEveryPart) {
  const Signal response = dyingNoise(9600);
  dsp::Convolver used(response);
  dsp::Convolver fresh(response);
  convolveIn(used, Signal(12345, std::numeric_limits<float>::quiet_NaN()));
  used.clear();
  const Signal input = noise(0.3, 0.1F);
  EXPECT_TRUE(convolveIn(used, input) == convolveIn(fresh, input));
}

std::vector<dsp::BinGroup> noisyGroups(size_t count, uint32_t seed) {
  std::vector<dsp::BinGroup> groups(count);
  for (dsp::BinGroup& group : groups) {
    std::copy_n(noise(0.001, 1, ++seed).begin(), dsp::kGroupBins, group.real.begin());
    std::copy_n(noise(0.001, 1, ++seed).begin(), dsp::kGroupBins, group.imag.begin());
  }
  return groups;
}

Signal flattened(const std::vector<dsp::BinGroup>& groups) {
  Signal values;
  for (const dsp::BinGroup& group : groups) {
    values = joined(joined(std::move(values), group.real), group.imag);
  }
  return values;
}

TEST(Convolver, EveryInstructionSetAgreesWithTheScalarVersion) {
  const Signal heard = noise(0.01, 1);
  const auto filtered = [&](decltype(dsp::filterRun) filter) {
    Signal output(dsp::kStrideFrames);
    filter(std::span(heard).last<dsp::kStrideFrames>(), &heard[101], output);
    return output;
  };
  const auto summed = [](decltype(dsp::sumProducts) sum) {
    std::vector<dsp::BinGroup> total(1);
    sum(noisyGroups(5, 0), noisyGroups(7, 100), 4, total.front());
    return flattened(total);
  };
  const auto passed = [](decltype(dsp::splitPass) pass) {
    std::vector<dsp::BinGroup> result(8);
    pass(noisyGroups(result.size(), 0), noisyGroups(2, 100), result.data());
    return flattened(result);
  };
  forEachInstructionSet([&] {
    EXPECT_LT(residualDb(filtered(dsp::filterRun), filtered(dsp::filterRunScalar)), -120);
    EXPECT_LT(residualDb(summed(dsp::sumProducts), summed(dsp::sumProductsScalar)), -120);
    EXPECT_LT(residualDb(passed(dsp::splitPass), passed(dsp::splitPassScalar)), -120);
    EXPECT_LT(residualDb(passed(dsp::joinPass), passed(dsp::joinPassScalar)), -120);
  });
}

}  // namespace
}  // namespace backline::test
