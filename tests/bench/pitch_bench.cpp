// The tracker beside aubio's yinfast, and its worst block.
#include <aubio/aubio.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <memory>
#include <numbers>

#include "dsp/analysis/tracker.hpp"
#include "dsp/core/denormals.hpp"
#include "tests/bench/figures.hpp"
#include "tests/support/signals.hpp"

namespace backline::bench {
namespace {

/// At 48 kHz the tracker makes an estimate every 64 frames.
constexpr size_t kTrackerHop = 64;

/// Two seconds of plucked notes from E1 to E6, over a little hiss.
test::Signal pluckedRun() {
  test::Signal run;
  for (const double hz : {41.2, 82.4, 110.0, 196.0, 329.6, 440.0, 784.0, 1318.5}) {
    for (size_t frame = 0; frame < 12000; ++frame) {
      const double time = static_cast<double>(frame) / test::kTestRate.hz();
      double sample = 0;
      for (int partial = 1; partial <= 6; ++partial) {
        sample += std::sin(2 * std::numbers::pi * hz * partial * time) * std::exp(-3 * partial * time) / partial;
      }
      run.push_back(static_cast<float>(0.2 * sample));
    }
  }
  return test::mixed(run, test::noise(2, 1e-4F));
}

void trackAll(dsp::Tracker& tracker, std::span<const float> samples) {
  for (const float sample : samples) {
    benchmark::DoNotOptimize(tracker.hear(sample));
  }
}

class YinFast {
 public:
  explicit YinFast(uint_t window)
      : pitch_(new_aubio_pitch("yinfast", window, kTrackerHop, static_cast<uint_t>(test::kTestRate.hz())),
               del_aubio_pitch) {}

  void trackAll(std::span<float> samples) {
    smpl_t frequency = 0;
    fvec_t result{1, &frequency};
    for (size_t start = 0; start + kTrackerHop <= samples.size(); start += kTrackerHop) {
      const fvec_t hop{kTrackerHop, &samples[start]};
      aubio_pitch_do(pitch_.get(), &hop, &result);
    }
  }

 private:
  std::unique_ptr<aubio_pitch_t, void (*)(aubio_pitch_t*)> pitch_;
};

/// The tracker covers its whole range and finds onsets too. A window of 2048 takes yinfast down to only 47 Hz.
void trackerAgainstYinFast(benchmark::State& state) {
  const dsp::FlushDenormals flush;
  test::Signal run = pluckedRun();
  dsp::Tracker tracker(test::kTestRate, rangeOf(dsp::Instrument::kAny));
  YinFast yin(2048);
  const auto seconds = race(state, {[&] { trackAll(tracker, run); }, [&] { yin.trackAll(run); }});
  const auto frames = static_cast<double>(run.size());
  report("tracker, 30 Hz to 2 kHz with onsets: ns a frame", 1e9 * seconds[0] / frames);
  report("aubio yinfast, window 2048, same hop: ns a frame", 1e9 * seconds[1] / frames);
  reportAtLeast("tracker: times faster than yinfast", seconds[1] / seconds[0], 5);
}
BENCHMARK(trackerAgainstYinFast)->Iterations(15)->Unit(benchmark::kMillisecond);

/// Each block's cost is its median over the passes, which leaves out what the machine did meanwhile.
void trackerWorstBlock(benchmark::State& state) {
  using Clock = std::chrono::steady_clock;
  const dsp::FlushDenormals flush;
  const test::Signal run = pluckedRun();
  dsp::Tracker tracker(test::kTestRate, rangeOf(dsp::Instrument::kAny));
  std::vector<std::vector<double>> seconds(run.size() / kTrackerHop);
  while (state.KeepRunning()) {
    tracker.reset();
    for (size_t block = 0; block < seconds.size(); ++block) {
      const auto start = Clock::now();
      trackAll(tracker, std::span(run).subspan(block * kTrackerHop, kTrackerHop));
      seconds[block].push_back(std::chrono::duration<double>(Clock::now() - start).count());
    }
  }
  double worst = 0;
  for (const auto& passes : seconds) {
    worst = std::max(worst, percentile(passes, 0.5));
  }
  reportAtMost("tracker: worst 64-frame block, % of its period", 100 * worst * test::kTestRate.hz() / kTrackerHop, 1);
}
BENCHMARK(trackerWorstBlock)->Iterations(15)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace backline::bench
