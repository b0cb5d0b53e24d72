// The amp block at 64 frames, beside the multiply-add peak of the same core in the same run.
#include <fmt/core.h>
#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <optional>

#include "dsp/core/denormals.hpp"
#include "dsp/effects/amp/amp.hpp"
#include "tests/bench/figures.hpp"
#include "tests/bench/multiply_add_kernel.hpp"
#include "tests/dsp/nam/model_files.hpp"
#include "tests/support/loudness.hpp"
#include "tests/support/pedal.hpp"

namespace backline::bench {
namespace {

constexpr int kAmpRounds = 60;
constexpr size_t kAmpBlockFrames = 64;
constexpr double kAmpRoundSeconds = 0.2;
constexpr size_t kSpunMultiplyAdds = 100'000'000;

struct AmpCase {
  std::string name;
  std::string file;
  float size = 1;
  std::optional<double> least_percent;  ///< Of the peak: twice the share that NeuralAmpModelerCore reaches.
};

/// The real capture where it is present. Random weights in its shape take the same time.
std::string captureOr(std::string_view name, const std::string& stand_in) {
  const std::string file = test::captureFile(name);
  return file.empty() ? stand_in : file;
}

std::vector<AmpCase> ampCases() {
  return {{"standard WaveNet", captureOr("obsidian", test::standardWaveNetFile()), 1, 50},
          {"A2 Full", captureOr("A2", test::a2File(8)), 1, 40},
          {"A2 Lite", captureOr("A2", test::a2File(3)), 0},
          {"LSTM 2 x 12", captureOr("lstm_2x12_random", test::lstmFile(2, 12))}};
}

/// One for each weight of a convolution. Biases and activations do not count.
double multiplyAddsPerFrame(const dsp::nam::Architecture& architecture) {
  size_t count = 0;
  if (const auto* lstm = std::get_if<dsp::nam::LstmModel>(&architecture)) {
    for (const dsp::nam::LstmLayer& layer : lstm->layers) {
      count += layer.gates.weights.size();
    }
    return static_cast<double>(count + lstm->head.weights.size());
  }
  for (const dsp::nam::LayerArray& array : std::get<dsp::nam::WaveNetModel>(architecture).arrays) {
    count += array.entry.weights.size() + array.head.weights.size();
    for (const dsp::nam::WaveNetLayer& layer : array.layers) {
      count += layer.dilated.weights.size() + layer.input_mix.weights.size() + layer.residual.weights.size();
    }
  }
  return static_cast<double>(count);
}

class TimedAmp {
 public:
  TimedAmp(const AmpCase& amp, dsp::SampleRate rate)
      : pedal_(dsp::Amp::kType, fmt::format("size={}", amp.size), rate, dsp::readAmpModel(amp.file)),
        guitar_(test::cut(test::guitarRiff(), 0, kAmpRoundSeconds)) {}

  void play() {
    std::array<dsp::Frame, kAmpBlockFrames> block;
    for (size_t done = 0; done + block.size() <= guitar_.size(); done += block.size()) {
      std::transform(&guitar_[done], &guitar_[done] + block.size(), block.begin(), dsp::Frame::both);
      pedal_.effect().process(block);
    }
  }

  void reset() { pedal_.effect().reset(); }

  [[nodiscard]] double nanosecondsPerFrame(double seconds) const {
    return 1e9 * seconds / static_cast<double>(guitar_.size());
  }

 private:
  test::Pedal pedal_;
  test::Signal guitar_;
};

void timeAmps(benchmark::State& state, std::string_view label) {
  const dsp::FlushDenormals flush;
  const std::vector<AmpCase> cases = ampCases();
  std::vector<TimedAmp> amps;
  amps.reserve(cases.size());
  std::vector<std::function<void()>> contenders;
  contenders.reserve(cases.size() + 1);
  for (const AmpCase& amp : cases) {
    contenders.emplace_back([&timed = amps.emplace_back(amp, test::kTestRate)] { timed.play(); });
  }
  contenders.emplace_back([] { spinMultiplyAdds(kSpunMultiplyAdds); });
  const std::vector<double> seconds = race(state, contenders);

  const double peak_per_ns = kSpunMultiplyAdds / (1e9 * seconds.back());
  report(fmt::format("amp{}: peak, multiply-adds a ns", label), peak_per_ns);
  for (size_t index = 0; index < cases.size(); ++index) {
    const AmpCase& amp = cases[index];
    const double ns = amps[index].nanosecondsPerFrame(seconds[index]);
    const double percent =
        100 * multiplyAddsPerFrame(test::modelOf(amp.file, amp.size).architecture) / ns / peak_per_ns;
    report(fmt::format("amp{}, {}: ns a frame", label, amp.name), ns);
    const std::string share = fmt::format("amp{}, {}: % of the peak", label, amp.name);
    if (amp.least_percent) {
      reportAtLeast(share, percent, *amp.least_percent);
    } else {
      report(share, percent);
    }
  }
}

void ampModels(benchmark::State& state) { timeAmps(state, ""); }
BENCHMARK(ampModels)->Iterations(kAmpRounds)->Unit(benchmark::kMillisecond);

void ampModelsInAvx2(benchmark::State& state) {
  if ((hwy::SupportedTargets() & HWY_AVX2) == 0) {
    state.SkipWithError("this processor has no AVX2");
    return;
  }
  hwy::SetSupportedTargetsForTest(HWY_AVX2);
  timeAmps(state, " in AVX2");
  hwy::SetSupportedTargetsForTest(0);
}
BENCHMARK(ampModelsInAvx2)->Iterations(kAmpRounds)->Unit(benchmark::kMillisecond);

void ampResampledAndReset(benchmark::State& state) {
  const dsp::FlushDenormals flush;
  TimedAmp amp(ampCases().front(), dsp::SampleRate(44100));
  const std::vector<double> seconds = race(state, {[&] { amp.play(); }, [&] { amp.reset(); }});
  report("amp at 44.1 kHz, standard WaveNet: ns a frame", amp.nanosecondsPerFrame(seconds[0]));
  report("amp, standard WaveNet: reset, us", 1e6 * seconds[1]);
}
BENCHMARK(ampResampledAndReset)->Iterations(kAmpRounds)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace backline::bench
