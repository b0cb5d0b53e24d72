// One hop of the feedback delay network: where the reverb spends its time.
#pragma once

#include "dsp/effects/reverb/hop_line.hpp"
#include "dsp/effects/reverb/tuning.hpp"

namespace backline::dsp {

/// A rotation, as its cosine and sine.
struct Turn {
  float cos = 1;
  float sin = 0;
};

/// Line n and line n + lines / 2 are a pair.
using PairTurns = std::array<Turn, kMostLines / 2>;

struct Circuit {
  size_t lines = kMostLines;     ///< 4 or 16.
  PerLine<const float*> taps{};  ///< The hop that leaves each line.
  PerLine<float*> heads{};       ///< The hop that enters it.
  PerLine<float> gain{};
  PerLine<float> pole{};
  PerLine<float> damped{};  ///< Each filter's latest output, carried from hop to hop.
  PairTurns first_turn{};   ///< At this hop's first frame.
  PairTurns next_turn{};    ///< At the next hop's.
};

/// How each side hears the lines. The two are orthogonal, over the first 4 lines too, so the sides are unrelated and
/// neither cancels the other in mono. Neither is a row of the matrix, which would stress the echo of one line.
constexpr PerLine<float> kLeftSigns{1, 1, 1, -1, 1, 1, 1, -1, 1, 1, 1, -1, -1, -1, -1, 1};
constexpr PerLine<float> kRightSigns{1, -1, 1, 1, -1, 1, -1, -1, -1, 1, -1, -1, -1, 1, -1, -1};

/// Damps the taps, and sums them into `output`. Mixes them by a Hadamard matrix, turns each pair, adds `input` (left to
/// the first of each pair, right to the second) and writes the heads. Only the damping changes the energy.
void circulate(Circuit& circuit, const StereoHop& input, StereoHop& output);

/// The same, frame by frame: the definition that the tests compare with, and what runs on a CPU without vectors.
void circulateScalar(Circuit& circuit, const StereoHop& input, StereoHop& output);

}  // namespace backline::dsp
