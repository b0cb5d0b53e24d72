// The cabinet beside zita-convolver at 48 kHz and 64 frames; then its worst block, and what building one takes.
#include <fftw3.h>
#include <fmt/format.h>
#include <zita-convolver.h>

#include <algorithm>
#include <chrono>
#include <deque>
#include <stdexcept>

#include "dsp/core/denormals.hpp"
#include "dsp/effects/cab/cab.hpp"
#include "tests/bench/figures.hpp"
#include "tests/dsp/convolution/responses.hpp"
#include "tests/support/pedal.hpp"

namespace backline::bench {
namespace {

constexpr size_t kCabBlockFrames = 64;
constexpr int kCabRounds = 25;

/// zita-convolver at its cheapest: vector mode, measured transforms, and one engine for each partition size, all on
/// the calling thread. So it pays nothing for waking threads, and nothing for spreading its work evenly.
class ZitaLayout {
 public:
  /// The first size takes the taps up to the second size, and so on.
  ZitaLayout(test::Signal taps, const std::vector<uint32_t>& sizes) {
    for (size_t level = 0; level < sizes.size(); ++level) {
      const uint32_t first = level == 0 ? 0 : sizes[level];
      const auto count = (level + 1 < sizes.size() ? sizes[level + 1] : static_cast<uint32_t>(taps.size())) - first;
      Level& added = levels_.emplace_back();
      added.size = sizes[level];
      added.engine.set_options(Convproc::OPT_VECTOR_MODE | Convproc::OPT_FFTW_MEASURE);
      if (added.engine.configure(1, 1, count, added.size, added.size, added.size, 1) != 0 ||
          added.engine.impdata_create(0, 0, 1, &taps[first], 0, static_cast<int32_t>(count)) != 0 ||
          added.engine.start_process(0, SCHED_OTHER) != 0) {
        throw std::runtime_error("zita-convolver refused its partitions");
      }
    }
    fftwf_forget_wisdom();  // or other benchmarks would gain from its measuring
  }

  void process(const float* input, float* output) {
    for (Level& level : levels_) {
      std::copy_n(input, kCabBlockFrames, level.engine.inpdata(0) + level.filled);
      const bool is_first = &level == &levels_.front();
      if (!is_first) {
        std::transform(output, output + kCabBlockFrames, level.engine.outdata(0) + level.filled, output, std::plus{});
      }
      if ((level.filled += kCabBlockFrames) == level.size) {
        level.engine.process(true);
        level.filled = 0;
      }
      if (is_first) {
        std::copy_n(level.engine.outdata(0), kCabBlockFrames, output);
      }
    }
  }

 private:
  struct Level {
    Convproc engine;
    uint32_t size = 0;
    size_t filled = 0;
  };

  std::deque<Level> levels_;
};

/// Like its peer, it takes mono samples and gives them back, though it works out both sides.
void playCabBlock(test::Pedal& cab, const float* input, float* output) {
  std::array<dsp::Frame, kCabBlockFrames> block;
  std::transform(input, input + block.size(), block.begin(), dsp::Frame::both);
  cab.effect().process(block);
  std::transform(block.begin(), block.end(), output, [](dsp::Frame frame) { return frame.left; });
}

void cabBesideZita(benchmark::State& state) {
  const dsp::FlushDenormals flush;
  const test::Signal taps = test::dyingNoise(9600);
  const test::Signal input = test::noise(1.024, 0.1F, 2);
  const test::Signal expected = test::convolved(input, taps);
  test::Signal output(input.size());
  std::vector<std::function<void()>> contenders;
  const auto enter = [&](auto play_block) {
    contenders.emplace_back([&, play_block] {
      for (size_t start = 0; start < input.size(); start += kCabBlockFrames) {
        play_block(&input[start], &output[start]);
      }
    });
  };
  const auto check = [&] {
    contenders.back()();
    if (test::residualDb(output, expected) > -100) {
      throw std::runtime_error("a contender does not convolve");
    }
  };

  test::Pedal raw(dsp::Cab::kType, "raw=on", test::kTestRate, test::responseOf({taps}));
  test::Pedal tidied(dsp::Cab::kType, "", test::kTestRate, test::responseOf({taps}));
  test::Pedal built_in(dsp::Cab::kType);
  enter([&](const float* in, float* out) { playCabBlock(raw, in, out); });
  check();
  enter([&](const float* in, float* out) { playCabBlock(tidied, in, out); });
  enter([&](const float* in, float* out) { playCabBlock(built_in, in, out); });
  const size_t ours = contenders.size();

  const std::vector<std::vector<uint32_t>> layouts{{64},       {64, 256},       {64, 512},      {64, 1024},
                                                   {64, 2048}, {64, 256, 1024}, {64, 256, 2048}};
  std::deque<ZitaLayout> peers;
  for (const auto& sizes : layouts) {
    enter([&peer = peers.emplace_back(taps, sizes)](const float* in, float* out) { peer.process(in, out); });
    check();
  }

  const std::vector<double> seconds = race(state, contenders);
  const double to_ns_a_frame = 1e9 / static_cast<double>(input.size());
  const auto best = static_cast<size_t>(
      std::min_element(seconds.begin() + static_cast<ptrdiff_t>(ours), seconds.end()) - seconds.begin());
  report("cab, 9600 taps, raw, ns a frame", seconds[0] * to_ns_a_frame);
  report("cab, 9600 taps, with its DC filter, ns a frame", seconds[1] * to_ns_a_frame);
  report("cab, built-in speaker, ns a frame", seconds[2] * to_ns_a_frame);
  report("zita-convolver, 9600 taps in partitions of 64, ns a frame", seconds[ours] * to_ns_a_frame);
  report(fmt::format("zita-convolver at its best ({}), ns a frame", fmt::join(layouts[best - ours], ", ")),
         seconds[best] * to_ns_a_frame);
  reportAtLeast("cab: times as fast as zita-convolver at its best", seconds[best] / seconds[0], 1.5);
}
BENCHMARK(cabBesideZita)->Iterations(kCabRounds)->Unit(benchmark::kMillisecond);

template <typename Work>
double microsecondsOf(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count();
}

/// The work repeats from round to round, so each block's median leaves the machine's interruptions out.
void cabWorstBlock(benchmark::State& state) {
  const dsp::FlushDenormals flush;
  const test::Signal taps = test::dyingNoise(test::kTestRate.frames(dsp::kLongestResponse));
  const test::Signal input = test::noise(2.048, 0.1F, 2);
  const std::vector<test::Signal> channels(static_cast<size_t>(state.range(0)), taps);
  test::Pedal cab(dsp::Cab::kType, "", test::kTestRate, test::responseOf(channels));
  cab.play(input);
  std::vector<std::vector<double>> times(input.size() / kCabBlockFrames);
  std::array<float, kCabBlockFrames> output;
  while (state.KeepRunning()) {
    for (size_t block = 0; block < times.size(); ++block) {
      times[block].push_back(
          microsecondsOf([&] { playCabBlock(cab, &input[block * kCabBlockFrames], output.data()); }));
    }
  }
  std::vector<double> medians(times.size());
  std::transform(times.begin(), times.end(), medians.begin(), [](const auto& all) { return percentile(all, 0.5); });
  const std::string name = fmt::format("cab, 2 s {}", channels.size() == 1 ? "mono" : "stereo");
  report(name + ": median block, us", percentile(medians, 0.5));
  report(name + ": worst block, us", percentile(medians, 1));
  report(name + ": reset, us", microsecondsOf([&] { cab.effect().reset(); }));
}
BENCHMARK(cabWorstBlock)->Arg(1)->Arg(2)->Iterations(kCabRounds)->Unit(benchmark::kMillisecond);

void cabBuilding(benchmark::State& state) {
  const dsp::AssetPtr longest =
      test::responseOf({test::dyingNoise(88200), test::dyingNoise(88200)}, dsp::SampleRate(44100));
  const std::vector<double> seconds =
      race(state, {[] { const test::Pedal cab(dsp::Cab::kType); },
                   [] { const test::Pedal cab(dsp::Cab::kType, "", dsp::SampleRate(96000)); },
                   [&] { const test::Pedal cab(dsp::Cab::kType, "", test::kTestRate, longest); }});
  reportAtMost("building a cab with a built-in speaker, ms", 1e3 * seconds[0], 2);
  reportAtMost("the same at 96 kHz, ms", 1e3 * seconds[1], 2);
  report("building a cab from 2 s of stereo at another rate, ms", 1e3 * seconds[2]);
}
BENCHMARK(cabBuilding)->Iterations(kCabRounds)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace backline::bench
