// The real programs: memory, start-up and recovery.
#include <fmt/core.h>

#include <csignal>

#include "server/files/audio_file.hpp"
#include "server/library/factory.hpp"
#include "tests/bench/figures.hpp"
#include "tests/stage/jack.hpp"
#include "tests/stage/served_rig.hpp"
#include "tests/stage/sound_cards.hpp"

namespace backline::bench {
namespace {

void rigMemory(benchmark::State& state) {
  test::JackServer jack;
  jack.start();
  const test::ServedRig rig({"--audio", "system"}, factoryWrites());
  const auto client = rig.connect();
  for (int press = 0; state.KeepRunning(); ++press) {
    test::tell(*client, press % 5 == 4 ? "bank up" : fmt::format("slot {}", press % 5 + 1));
    client->loop().runUntil([] { return false; }, std::chrono::milliseconds(100));
  }
  reportAtMost("the server on JACK, through every factory preset twice: peak MB", rig.ownMegabytes(), 100);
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
  reportAtMost("10,000 presets: the server's peak MB", rig.ownMegabytes(), 100);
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

void rigReplugging(benchmark::State& state) {
  const test::SoundCards cards({"Solo"});
  const std::shared_ptr<test::CardState> card = cards.state("Solo");
  const test::ServedRig rig({"--audio", "Solo"});
  const auto client = rig.connect();
  const auto play = [&] {
    test::until(*client, [&, before = card->frames_played.load()] { return card->frames_played > before + 1000; });
  };
  std::vector<double> times;
  while (state.KeepRunning()) {
    play();
    cards.unplug("Solo");
    if (times.size() % 2 == 0) {  // every other time it is back before the server has noticed
      test::until(*client, [&] { return client->state().audio().condition() == pb::Audio::WAITING; });
    }
    cards.plugIn("Solo");
    const Clock::time_point back = Clock::now();
    play();
    times.push_back(millisecondsSince(back));
  }
  reportAtMost("from an interface's return to sound: worst ms", percentile(times, 1), 2000);
}
BENCHMARK(rigReplugging)->Iterations(6);

/// At the lowest rate, so that the hour's files take half a gigabyte and no more.
double renderMegabytes(int seconds) {
  const test::Scratch scratch;
  AudioWriter input(scratch / "in.wav", dsp::SampleRate(8000));
  const test::StereoSignal second(8000, {0.1F, 0.1F});
  for (int written = 0; written < seconds; ++written) {
    input.write(second);
  }
  input.finish();
  test::Process render(test::backline({"render", scratch / "in.wav", scratch / "out.wav", "--preset", "Endless Lead"}));
  double most = 0;
  test::eventually([&] {
    // The last reading counts: the first may be of this program, forked and not yet replaced.
    const double peak = render.megabytes("VmHWM");
    most = peak > 0 ? peak : most;
    return !render.running();
  });
  return render.wait() == 0 ? most : std::nan("");
}

void renderMemory(benchmark::State& state) {
  while (state.KeepRunning()) {
    const double minute = renderMegabytes(60);
    report("render, a minute: peak MB", minute);
    reportAtMost("render, an hour: further MB", renderMegabytes(3600) - minute, 1);
  }
}
BENCHMARK(renderMemory)->Iterations(1);

}  // namespace
}  // namespace backline::bench
