// The sustain's mean cost and its worst block, at 48 kHz and 64 frames, capture included.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <numeric>

#include "dsp/core/denormals.hpp"
#include "tests/bench/figures.hpp"
#include "tests/dsp/effects/sustain/strings.hpp"

namespace backline::bench {
namespace {

constexpr size_t kSustainBlockFrames = 64;
constexpr int kSustainRounds = 11;

/// Bright six-string chords over hiss, which fill every partial of a voice.
test::Signal chordsForSustain() {
  test::Signal chords = test::silence(0.1);
  for (int chord = 0; chord < 10; ++chord) {
    const double root = 82.41 * std::exp2(chord * 5 % 12 / 12.0);
    const std::initializer_list<double> strings{root,        1.498 * root, 1.888 * root,
                                                2.52 * root, 3.364 * root, 4.49 * root};
    chords = test::joined(std::move(chords), test::sustain::strum(strings, 0.65, 40));
  }
  return test::mixed(chords, test::noise(6, 1e-4F));
}

test::Signal notesForSustain() {
  test::Signal notes = test::silence(0.1);
  for (int note = 0; note < 12; ++note) {
    const double hz = 82.41 * std::exp2(note * 7 % 30 / 12.0);
    notes = test::joined(std::move(notes), test::sustain::ring({.hz = hz, .seconds = 0.5, .partials = 20}));
  }
  return test::mixed(notes, test::noise(6, 1e-4F));
}

/// The effect does the same work in every round, so a block's median over the rounds is its cost without the
/// machine's interruptions.
void timeSustain(benchmark::State& state, const std::string& name, const std::string& settings,
                 const test::Signal& input, double most_mean_percent = 1) {
  const dsp::FlushDenormals flush;
  test::Pedal pedal(dsp::Sustain::kType, settings);
  std::vector<std::vector<double>> rounds(input.size() / kSustainBlockFrames);
  std::array<dsp::Frame, kSustainBlockFrames> block;
  while (state.KeepRunning()) {
    pedal.effect().reset();
    for (size_t index = 0; index < rounds.size(); ++index) {
      const auto samples = std::span(input).subspan(index * block.size(), block.size());
      std::transform(samples.begin(), samples.end(), block.begin(), dsp::Frame::both);
      const auto start = std::chrono::steady_clock::now();
      pedal.effect().process(block);
      rounds[index].push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
  }

  std::vector<double> percents(rounds.size());
  std::transform(rounds.begin(), rounds.end(), percents.begin(), [](const std::vector<double>& seconds) {
    return 100 * percentile(seconds, 0.5) * test::kTestRate.hz() / kSustainBlockFrames;
  });
  const double mean = std::reduce(percents.begin(), percents.end()) / static_cast<double>(percents.size());
  reportAtMost(fmt::format("sustain, {}: mean % of one core", name), mean, most_mean_percent);
  reportAtMost(fmt::format("sustain, {}: worst block, % of its period", name), percentile(percents, 1), 15);
}

void sustainOnNotes(benchmark::State& state) { timeSustain(state, "single notes", "", notesForSustain()); }
BENCHMARK(sustainOnNotes)->Iterations(kSustainRounds)->Unit(benchmark::kMillisecond);

void sustainOnLayeredChords(benchmark::State& state) {
  timeSustain(state, "four layers of chords", "layers=4", chordsForSustain(), 2);
}
BENCHMARK(sustainOnLayeredChords)->Iterations(kSustainRounds)->Unit(benchmark::kMillisecond);

/// The most that it can be made to do: every voice sounding, with every partial.
void sustainAtItsFullest(benchmark::State& state) {
  timeSustain(state, "4 layers and 4 fading", "layers=4 release_ms=10000", chordsForSustain(), 2);
}
BENCHMARK(sustainAtItsFullest)->Iterations(kSustainRounds)->Unit(benchmark::kMillisecond);

void sustainClassic(benchmark::State& state) { timeSustain(state, "classic", "engine=classic", notesForSustain()); }
BENCHMARK(sustainClassic)->Iterations(kSustainRounds)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace backline::bench
