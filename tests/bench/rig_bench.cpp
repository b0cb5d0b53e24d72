// The engine and the real server: load, worst block, response time, start-up and memory.
#include <fmt/core.h>

#include <atomic>
#include <csignal>
#include <numeric>
#include <thread>

#include "dsp/chain/chain_text.hpp"
#include "dsp/engine/patchbay.hpp"
#include "server/audio/demo_phrase.hpp"
#include "server/files/asset_file.hpp"
#include "server/library/factory.hpp"
#include "server/patch/patch.hpp"
#include "tests/bench/figures.hpp"
#include "tests/stage/jack.hpp"
#include "tests/stage/mob.hpp"
#include "tests/stage/served_rig.hpp"
#include "tests/support/recordings.hpp"

namespace backline::bench {
namespace {

using test::kTestRate;

constexpr size_t kPeriodFrames = 64;
constexpr double kPeriodS = kPeriodFrames / kTestRate.hz();

double millisecondsSince(Clock::time_point start, Clock::time_point end = Clock::now()) {
  return std::chrono::duration<double, std::milli>(end - start).count();
}

/// Leaves out JACK's table of ports, which every JACK client maps and all of them share.
double ownMegabytes(const test::ServedRig& rig) {
  return rig.process->megabytes("VmHWM") - rig.process->megabytes("RssShmem");
}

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

/// From just before a request is sent until the first changed sample would be played, counted from its callback.
std::vector<double> responseTimes(benchmark::State& state, const test::ServedRig& rig) {
  std::atomic<bool> armed = false;
  std::atomic<Clock::time_point> changed;
  std::atomic<float> resting = 0;
  std::atomic<int> still_periods = 0;
  test::JackBand band(test::Signal(64, 0.5F));
  band.on_period = [&](std::span<const float> /*input*/, std::span<const float> left) {
    const auto first = std::find_if(left.begin(), left.end(), [&](float sample) { return sample != resting; });
    still_periods = first == left.end() ? still_periods + 1 : 0;
    if (first != left.end() && armed) {
      changed = Clock::now() + std::chrono::microseconds((first - left.begin()) * 1'000'000 / 48000);
      armed = false;
    }
    resting = left.back();
  };
  band.plugIntoRig();
  const auto client = rig.connect();
  std::mt19937 random(1);
  std::vector<double> times;
  while (state.KeepRunning()) {
    test::eventually([&] { return still_periods > 3; });
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 1333));  // anywhere in the period
    const pb::Request request = test::requestOf(client->state().position().slot() == 1 ? "slot 2" : "slot 1");
    armed = true;
    const Clock::time_point start = Clock::now();
    client->ask(request);
    test::eventually([&] { return !armed; });
    times.push_back(millisecondsSince(start, changed));
  }
  return times;
}

void rigResponse(benchmark::State& state, bool mobbed) {
  test::JackServer jack(true);
  jack.start();
  const test::ServedRig rig({"--audio", "system", "--midi", "off"});
  std::optional<test::Mob> mob;
  if (mobbed) {
    mob.emplace(rig.port);
  }
  const std::vector<double> times = responseTimes(state, rig);
  const std::string what = mobbed ? "with 64 unruly clients" : "request to first changed sample";
  report(what + ": median ms", percentile(times, 0.5));
  reportAtMost(what + ": p99 ms", percentile(times, 0.99), mobbed ? 5 : 3);
  if (mobbed) {
    reportAtMost(what + ": the server's peak MB", ownMegabytes(rig), 100);
  }
}
BENCHMARK_CAPTURE(rigResponse, quiet, false)->Iterations(500);
BENCHMARK_CAPTURE(rigResponse, mobbed, true)->Iterations(500);

void rigMemory(benchmark::State& state) {
  test::JackServer jack;
  jack.start();
  const test::ServedRig rig({"--audio", "system"}, factoryWrites());
  const auto client = rig.connect();
  for (int press = 0; state.KeepRunning(); ++press) {
    test::tell(*client, press % 5 == 4 ? "bank up" : fmt::format("slot {}", press % 5 + 1));
    client->loop().runUntil([] { return false; }, std::chrono::milliseconds(100));
  }
  reportAtMost("the server on JACK, through every factory preset twice: peak MB", ownMegabytes(rig), 100);
  report("shared with JACK as well, MB", rig.process->megabytes("RssShmem"));
}
BENCHMARK(rigMemory)->Iterations(50);

void rigLargeLibrary(benchmark::State& state) {
  storage::Writes library = factoryWrites();
  const std::string patch = std::get<storage::PutPreset>(library.front()).saved;
  for (uint32_t id = 1000; id < 11000; ++id) {
    library.emplace_back(storage::PutPreset{id, fmt::format("Preset {}", id), patch});
  }
  test::ServedRig rig(test::ServedRig::silently(), library);
  std::vector<double> starts;
  std::vector<double> switches;
  while (state.KeepRunning()) {
    rig.process->stop(SIGTERM);
    const Clock::time_point start = Clock::now();
    rig.start();  // it listens once the audio runs
    starts.push_back(millisecondsSince(start));
    const auto client = rig.connect();
    for (int id = 10990; id < 11000; ++id) {
      const Clock::time_point asked = Clock::now();
      test::tell(*client, fmt::format("preset Preset {}", id));
      switches.push_back(millisecondsSince(asked));
    }
  }
  reportAtMost("10,000 presets: start-up to sound, median ms", percentile(starts, 0.5), 1000);
  report("10,000 presets: switch by name to one that is not warm, median ms", percentile(switches, 0.5));
  reportAtMost("10,000 presets: the server's peak MB", ownMegabytes(rig), 100);
}
BENCHMARK(rigLargeLibrary)->Iterations(5);

void rigRecovery(benchmark::State& state) {
  test::JackServer jack;
  jack.start();
  const test::ServedRig rig({"--audio", "system"});
  const auto client = rig.connect();
  const auto running = [&] {
    return client->client().inStep() && client->state().audio().condition() == pb::Audio::RUNNING;
  };
  std::vector<double> times;
  while (state.KeepRunning()) {
    jack.kill();
    if (times.size() % 2 == 0) {  // every other time it is back before the server has noticed
      test::until(*client, [&] { return client->state().audio().condition() == pb::Audio::WAITING; });
    }
    jack.start();
    const Clock::time_point back = Clock::now();
    test::until(*client, [&] { return !running(); });
    test::until(*client, [&] { return running() && client->state().audio().setup().buffer_frames() != 0; });
    times.push_back(millisecondsSince(back));
  }
  reportAtMost("from jackd's return to sound: worst ms", percentile(times, 1), 2000);
}
BENCHMARK(rigRecovery)->Iterations(6);

}  // namespace
}  // namespace backline::bench
