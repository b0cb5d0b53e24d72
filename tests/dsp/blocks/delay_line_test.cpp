#include "dsp/blocks/delay_line.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>
#include "tests/support/property.hpp"

namespace backline::test {
namespace {

constexpr dsp::SampleRate kFramePerMs{1000};

/// Passes the numbers from `first` up through `line`, in runs as long as it allows.
std::vector<float> countThrough(dsp::DelayLine& line, float first, size_t frames, size_t longest_run = 16) {
  std::vector<float> heard;
  while (heard.size() < frames) {
    std::vector<dsp::Frame> run(std::min({line.longestRun(), longest_run, frames - heard.size()}));
    line.read(run);
    for (dsp::Frame& frame : run) {
      heard.push_back(frame.left);
      frame = dsp::Frame::both(first++);
    }
    line.write(run);
  }
  return heard;
}

TEST(DelayLine, GivesSilenceAndThenItsInputAfterEveryClear) {
  forAll([] {
    dsp::DelayLine line(1, 50, kFramePerMs);
    countThrough(line, 1000, *rc::gen::inRange<size_t>(0, 200));
    const int lag = *rc::gen::inRange(1, 51);
    line.setLag(dsp::milliseconds(lag), {});
    line.clear();
    const std::vector<float> heard = countThrough(line, 1, 150, *rc::gen::inRange<size_t>(1, 60));
    for (int frame = 0; frame < 150; ++frame) {
      RC_ASSERT(heard[frame] == static_cast<float>(std::max(0, frame + 1 - lag)));
    }
  });
}

TEST(DelayLine, EndsOnTheLastOfManyQuickChangesWithoutAJump) {
  dsp::DelayLine line(1, 50, kFramePerMs);
  line.setLag(dsp::milliseconds(10), {});
  countThrough(line, 0, 100);
  std::vector<float> heard;
  for (const double lag_ms : {50, 2, 40, 30}) {
    line.setLag(dsp::milliseconds(lag_ms), {20});
    const std::vector<float> more = countThrough(line, 100 + static_cast<float>(heard.size()), lag_ms == 30 ? 170 : 10);
    heard.insert(heard.end(), more.begin(), more.end());
  }
  EXPECT_EQ(heard.back(), 299 - 30);
  for (size_t frame = 1; frame < heard.size(); ++frame) {
    EXPECT_NEAR(heard[frame] - heard[frame - 1], 1, 0.7);
  }
}

}  // namespace
}  // namespace backline::test
