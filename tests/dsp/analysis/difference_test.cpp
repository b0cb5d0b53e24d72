#include "dsp/analysis/period/difference.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/dsp/instruction_sets.hpp"
#include "tests/support/property.hpp"
#include "tests/support/signals.hpp"

namespace backline::test {
namespace {

constexpr size_t kSettledWindow = 32;

/// The definition, one pair of samples at a time.
double differenceAt(std::span<const float> signal, size_t lag, size_t age) {
  const auto window = static_cast<double>(std::min(std::max(lag, kSettledWindow), age - lag));
  double squared_difference = 0;
  double energy = 0;
  for (size_t back = 0; back + lag < signal.size(); ++back) {
    const auto hop_start = static_cast<double>(back - back % dsp::kHopSamples);
    const double weight = std::clamp((window - hop_start) / dsp::kHopSamples, 0.0, 1.0);
    const double now = signal[signal.size() - 1 - back];
    const double then = signal[signal.size() - 1 - back - lag];
    squared_difference += weight * (now - then) * (now - then);
    energy += weight * (now * now + then * then);
  }
  return squared_difference / energy;
}

}  // namespace

TEST(Difference, TheVectorKernelsAgreeWithTheDefinition) {
  forEachInstructionSet([] {
    forAll(
        [] {
          const auto longest_lag = *rc::gen::inRange<size_t>(20, 200);
          const auto age = *rc::gen::resize(100, rc::gen::inRange<size_t>(24, 500));
          const Signal signal = noise(640 / kTestRate.hz(), 0.1F, *rc::gen::arbitrary<uint32_t>());
          dsp::Difference difference(longest_lag, kSettledWindow);
          for (size_t start = 0; start < signal.size(); start += dsp::kHopSamples) {
            dsp::Hop hop{};
            std::copy_n(&signal[start], hop.size(), hop.begin());
            difference.advance(hop, age);
          }
          RC_ASSERT(difference.curve().size() >= std::min(longest_lag + 1, age / 3));
          for (size_t lag = 0; lag < difference.curve().size(); ++lag) {
            RC_ASSERT(std::abs(difference.curve()[lag] - differenceAt(signal, lag, age)) < 1e-5);
          }
        },
        40);
  });
}

}  // namespace backline::test
