// Whole chains in the engine: their mean load and their worst block.
#include <numeric>

#include "dsp/chain/chain_text.hpp"
#include "dsp/engine/patchbay.hpp"
#include "server/audio/demo_phrase.hpp"
#include "server/files/asset_file.hpp"
#include "tests/bench/figures.hpp"
#include "tests/support/recordings.hpp"
#include "tests/support/scratch.hpp"

namespace backline::bench {
namespace {

using test::kTestRate;

constexpr size_t kPeriodFrames = 64;
constexpr double kPeriodS = kPeriodFrames / kTestRate.hz();

/// Each block's share of the period. The same audio is played several times and each block's least time is kept,
/// which removes the machine's interruptions and keeps the engine's own peaks.
std::vector<double> blockLoads(benchmark::State& state, const dsp::ChainSpec& chain,
                               const std::function<dsp::AssetPtr(const dsp::BlockSpec&)>& asset_of) {
  const test::Signal guitar = demoPhrase(kTestRate);
  std::vector<double> loads(guitar.size() / kPeriodFrames, 1e9);
  test::StereoSignal output(kPeriodFrames);
  while (state.KeepRunning()) {
    dsp::Patchbay patchbay(kTestRate, dsp::Use::kLive);
    while (const auto block = patchbay.lacking(1, chain)) {
      patchbay.supply(*block, dsp::buildBlock(*block, asset_of(*block), kTestRate, dsp::Use::kLive));
    }
    patchbay.play(1, chain);
    for (size_t block = 0; block < loads.size(); ++block) {
      const Clock::time_point start = Clock::now();
      patchbay.engine().process(std::span(guitar).subspan(block * kPeriodFrames, kPeriodFrames), output);
      loads[block] = std::min(loads[block], millisecondsSince(start) / 1000 / kPeriodS);
    }
  }
  return loads;
}

double meanPercent(const std::vector<double>& loads) {
  return 100 * std::reduce(loads.begin(), loads.end()) / static_cast<double>(loads.size());
}

void rigSixteenBlocks(benchmark::State& state) {
  const std::string eight = "gate | sustain | tremolo | chorus | flanger | vibrato | delay | reverb";
  reportAtMost("16 blocks (each of eight effects twice): % of a core",
               meanPercent(blockLoads(state, dsp::parseChain(eight + "|" + eight), {})), 3);
}
BENCHMARK(rigSixteenBlocks)->Iterations(5);

void rigFullPreset(benchmark::State& state) {
  const std::string model = test::contentsOf(test::recordingsFolder() / "../amp-models/obsidian.nam");
  if (model.empty()) {
    state.SkipWithError("needs the amp models");
    return;
  }
  const std::vector<double> loads =
      blockLoads(state, dsp::parseChain("gate | sustain | drive | amp model=m | cab | chorus | delay | reverb"),
                 [&](const auto& /*amp*/) { return decodeAsset(dsp::AssetKind::kAmpModel, "m", model); });
  report("full preset with a standard WaveNet: mean block, % of the period", meanPercent(loads));
  reportAtMost("full preset with a standard WaveNet: worst block, % of the period", 100 * percentile(loads, 1), 25);
}
BENCHMARK(rigFullPreset)->Iterations(4);

}  // namespace
}  // namespace backline::bench
