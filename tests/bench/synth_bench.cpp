// The cost of the synth, and of following notes beside aubio's note detector, at 48 kHz and 64 frames.
#include <aubio/aubio.h>

#include <array>
#include <cmath>
#include <memory>

#include "dsp/core/denormals.hpp"
#include "dsp/effects/synth/synth.hpp"
#include "dsp/notes/note_follower.hpp"
#include "tests/bench/figures.hpp"
#include "tests/dsp/effects/sustain/strings.hpp"

namespace backline::bench {
namespace {

constexpr double kSoloSeconds = 3;
constexpr int kSoloRounds = 11;

test::Signal soloAcrossTheNeck() {
  test::Signal notes;
  for (int note = 0; note < 12; ++note) {
    const double hz = 82.41 * std::exp2(note * 11 % 48 / 12.0);
    notes = test::joined(std::move(notes), test::sustain::ring({.hz = hz, .seconds = kSoloSeconds / 12}));
  }
  return test::mixed(notes, test::noise(kSoloSeconds, 1e-4F));
}

double percentOfCore(double seconds) { return 100 * seconds / kSoloSeconds; }

void synthOnASolo(benchmark::State& state) {
  const dsp::FlushDenormals flush;
  const test::Signal input = soloAcrossTheNeck();
  test::Pedal usual(dsp::Synth::kType);
  test::Pedal dearest(dsp::Synth::kType, "wave=square octave=2 filter_decay_ms=10000");
  const std::vector<double> seconds = race(state, {[&] { usual.play(input); }, [&] { dearest.play(input); }});
  reportAtMost("synth: % of one core", percentOfCore(seconds[0]), 1);
  reportAtMost("synth, square two octaves up: % of one core", percentOfCore(seconds[1]), 1);
}
BENCHMARK(synthOnASolo)->Iterations(kSoloRounds)->Unit(benchmark::kMillisecond);

/// The peer has the window and the hop of `aubionotes`.
void notesOfASolo(benchmark::State& state) {
  constexpr uint_t kHop = 256;
  const dsp::FlushDenormals flush;
  test::Signal input = soloAcrossTheNeck();
  dsp::NoteFollower follower(test::kTestRate, rangeOf(dsp::Instrument::kGuitar));
  const std::unique_ptr<aubio_notes_t, decltype(&del_aubio_notes)> peer(
      new_aubio_notes("default", 2 * kHop, kHop, static_cast<uint_t>(test::kTestRate.hz())), del_aubio_notes);
  const auto ours = [&] { follower.hear(input, [](const dsp::NoteEvent& event) { benchmark::DoNotOptimize(event); }); };
  const auto theirs = [&] {
    std::array<smpl_t, 3> note{};
    fvec_t found{note.size(), note.data()};
    for (size_t done = 0; done + kHop <= input.size(); done += kHop) {
      const fvec_t hop{kHop, &input[done]};
      aubio_notes_do(peer.get(), &hop, &found);
    }
  };
  const std::vector<double> seconds = race(state, {ours, theirs});
  reportAtMost("notes: % of one core", percentOfCore(seconds[0]), 1);
  report("notes: cost against aubio's", seconds[0] / seconds[1]);
}
BENCHMARK(notesOfASolo)->Iterations(kSoloRounds)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace backline::bench
