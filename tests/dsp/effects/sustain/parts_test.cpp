// The parts of the default engine that have an exact answer.
#include <gtest/gtest.h>

#include <algorithm>
#include <complex>

#include "dsp/effects/sustain/capture/partial_finder.hpp"
#include "dsp/effects/sustain/voice/phasors.hpp"
#include "tests/dsp/effects/sustain/strings.hpp"
#include "tests/dsp/instruction_sets.hpp"

namespace backline::test::sustain {
namespace {

using namespace dsp::sustain;

constexpr size_t kOddCount = 37;  // fills no whole number of vectors

double radiansOf(size_t k) { return 0.004 + 0.08 * static_cast<double>(k); }
std::complex<double> startOf(size_t k) { return std::polar(1.0, static_cast<double>(k)); }

Phasors somePhasors() {
  Phasors phasors{.count = kOddCount};
  for (size_t k = 0; k < kOddCount; ++k) {
    phasors.re[k] = static_cast<float>(startOf(k).real());
    phasors.im[k] = static_cast<float>(startOf(k).imag());
    phasors.tune(k, static_cast<float>(radiansOf(k)));
  }
  return phasors;
}

}  // namespace

TEST(SustainPhasors, AddRampedSinusoidsAsTheFormulaDoes) {
  forEachInstructionSet([] {
    Phasors phasors = somePhasors();
    PerPartial gain{};
    PerPartial slope{};
    gain.fill(0.1F);
    slope.fill(-0.001F);
    Signal output(59, 1);
    addSinusoids(phasors, gain, slope, output);
    for (size_t at = 0; at < output.size(); ++at) {
      const auto time = static_cast<double>(at);
      double expected = 1;
      for (size_t k = 0; k < kOddCount; ++k) {
        expected += (0.1 - 0.001 * time) * (startOf(k) * std::polar(1.0, radiansOf(k) * time)).real();
      }
      EXPECT_NEAR(output[at], expected, 1e-4) << at;
    }
  });
}

TEST(SustainPhasors, CorrelateAsTheFormulaDoes) {
  forEachInstructionSet([] {
    const Signal input = noise(0.001, 0.3F);
    PerPartial re{};
    PerPartial im{};
    correlate(somePhasors(), input, re, im);
    for (size_t k = 0; k < kOddCount; ++k) {
      std::complex<double> expected;
      for (size_t at = 0; at < input.size(); ++at) {
        expected += double{input[at]} * std::polar(1.0, radiansOf(k) * static_cast<double>(input.size() - at));
      }
      EXPECT_LT(std::abs(expected - std::complex<double>(re[k], im[k])), 1e-3) << k;
    }
  });
}

TEST(SustainPartialFinder, FindsCloseAndFaintPartialsButNoSideLobesOrHiss) {
  const std::array hz{110.0, 123.47, 2500.0};
  const std::array amplitudes{0.2F, 0.1F, 0.002F};
  Signal input = noise(0.5, 1e-4F);
  for (size_t k = 0; k < hz.size(); ++k) {
    input = mixed(std::move(input), sine(hz[k], 0.5, amplitudes[k]));
  }
  std::reverse(input.begin(), input.end());
  const Hop hop(kTestRate);
  PartialFinder finder(hop);
  finder.search(input, {0.3});
  double end_s = 0.5;
  do {
    end_s += hop.seconds();
  } while (!finder.work());

  const Partials& found = finder.partials();
  ASSERT_EQ(found.count, hz.size());
  const double then_s = end_s - static_cast<double>(finder.hopsAgo()) * hop.seconds();
  for (size_t k = 0; k < hz.size(); ++k) {
    EXPECT_NEAR(found.hz[k], hz[k], 0.1);
    EXPECT_NEAR(found.amplitude[k], amplitudes[k], 0.04 * amplitudes[k]);
    EXPECT_NEAR(std::remainder(found.phase[k] - kTurn * (hz[k] * then_s - 0.25), kTurn), 0, 0.05);
  }
}

}  // namespace backline::test::sustain
