#include "dsp/effects/amp/rate_bridge.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "dsp/core/frame.hpp"
#include "tests/support/signals.hpp"

namespace backline::test {
namespace {

struct Crossing {
  Signal inner;
  Signal outer;
};

Crossing cross(Signal signal, dsp::SampleRate outer, dsp::SampleRate inner) {
  dsp::RateBridge bridge(outer, inner);
  Signal heard;
  for (size_t done = 0; done < signal.size(); done += dsp::kMaxBlockFrames) {
    const auto block = std::span(signal).subspan(done, std::min(dsp::kMaxBlockFrames, signal.size() - done));
    heard = joined(std::move(heard), bridge.enter(block));
    bridge.leave(block);
  }
  return {heard, signal};
}

TEST(RateBridge, BetweenStudioRatesItIsFlatTo15KilohertzThereAndBack) {
  for (const double outer_hz : {44100, 88200, 96000}) {
    const dsp::SampleRate outer(outer_hz);
    for (const double hz : {100, 5000, 15000}) {
      const Signal output = cross(sine(hz, 0.15, 1, outer), outer, kTestRate).outer;
      EXPECT_NEAR(amplitudeAt(cut(output, 0.06, 0.15, outer), hz, outer), 1, 0.003) << outer_hz << ' ' << hz;
    }
  }
}

TEST(RateBridge, WhatTheInnerRateCannotHoldDoesNotFoldIntoTheGuitarsBand) {
  const dsp::SampleRate outer(96000);
  for (const double hz : {32000, 40000, 47000}) {
    EXPECT_LT(levelDb(cut(cross(sine(hz, 0.1, 1, outer), outer, kTestRate).inner, 0.06, 0.1)), -70) << hz;
  }
}

TEST(RateBridge, TheInnerSideGetsExactlyItsOwnRateAtTheWidestRatios) {
  EXPECT_EQ(cross(silence(0.5, dsp::kLowestRate), dsp::kLowestRate, dsp::kHighestRate).inner.size(), 96000);
  EXPECT_EQ(cross(silence(0.5, dsp::kHighestRate), dsp::kHighestRate, dsp::kLowestRate).inner.size(), 4000);
  EXPECT_EQ(cross(Signal(44101), dsp::SampleRate(44101), kTestRate).inner.size(), 48000);
}

}  // namespace
}  // namespace backline::test
