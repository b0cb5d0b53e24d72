#include "dsp/analysis/tracker.hpp"

#include <gtest/gtest.h>

#include "tests/support/signals.hpp"

namespace backline::test {

TEST(Tracker, GivesOneOnsetAndThePitchOfATone) {
  dsp::Tracker tracker(kTestRate, rangeOf(dsp::Instrument::kAny));
  int onsets = 0;
  for (const float sample : joined(silence(0.1), cut(sine(220, 0.5), 0.1, 0.5))) {
    onsets += tracker.hear(sample).onset ? 1 : 0;
  }
  EXPECT_EQ(onsets, 1);
  EXPECT_NEAR(tracker.pitch().frequency_hz, 220, 0.1);
}

}  // namespace backline::test
