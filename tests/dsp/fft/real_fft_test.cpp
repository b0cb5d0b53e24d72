#include "dsp/fft/real_fft.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>
#include <thread>

#include "base/error.hpp"
#include "tests/support/signals.hpp"

namespace backline::test {

TEST(RealFft, MatchesTheDefinitionAndKeepsTheSignal) {
  const Signal input = noise(0.005, 0.3F);
  dsp::RealFft fft(input.size());
  std::ranges::copy(input, fft.signal().begin());
  fft.forward();

  ASSERT_EQ(fft.spectrum().size(), input.size() / 2 + 1);
  for (size_t bin = 0; bin < fft.spectrum().size(); ++bin) {
    std::complex<double> sum;
    for (size_t at = 0; at < input.size(); ++at) {
      const double turns = static_cast<double>(bin * at) / static_cast<double>(input.size());
      sum += double{input[at]} * std::polar(1.0, -2 * std::numbers::pi * turns);
    }
    EXPECT_LT(std::abs(sum - std::complex<double>(fft.spectrum()[bin])), 1e-4) << "bin " << bin;
  }
  EXPECT_TRUE(std::ranges::equal(input, fft.signal()));
}

TEST(RealFft, ThereAndBackMultipliesByTheSize) {
  const Signal input = noise(0.1, 0.3F);
  dsp::RealFft fft(input.size());
  std::ranges::copy(input, fft.signal().begin());
  fft.forward();
  fft.inverse();
  EXPECT_LT(residualDb(fft.signal(), mixed({}, input, static_cast<float>(fft.size()))), -120);
}

TEST(RealFft, RefusesSizesThatItCannotRunInRealTime) {
  for (const size_t size : {size_t{0}, size_t{15}, size_t{74}, 2 * dsp::RealFft::kMaxSize}) {
    EXPECT_THROW(dsp::RealFft{size}, Error) << size;
  }
  EXPECT_EQ(dsp::RealFft::sizeFor(0), 2);
  EXPECT_EQ(dsp::RealFft::sizeFor(74), 80);
  EXPECT_EQ(dsp::RealFft::sizeFor(1024), 1024);
}

TEST(RealFft, CanBeBuiltOnSeveralThreadsAtOnce) {
  const auto build = [] {
    for (size_t size = 2; size < 300; size = dsp::RealFft::sizeFor(size + 1)) {
      dsp::RealFft fft(size);
      std::ranges::fill(fft.signal(), 1.0F);
      fft.forward();
      EXPECT_FLOAT_EQ(fft.spectrum()[0].real(), static_cast<float>(size));
    }
  };
  const std::jthread other(build);
  build();
}

}  // namespace backline::test
