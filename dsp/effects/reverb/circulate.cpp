#include "dsp/effects/reverb/circulate.hpp"

#include <cmath>

namespace backline::dsp {
namespace {

/// Sylvester's matrix, by butterflies. It scales by the root of `lines`.
void hadamard(PerLine<float>& values, size_t lines) {
  for (size_t stride = 1; stride < lines; stride *= 2) {
    for (size_t line = 0; line < lines; ++line) {
      if ((line & stride) == 0) {
        const float difference = values[line] - values[line + stride];
        values[line] += values[line + stride];
        values[line + stride] = difference;
      }
    }
  }
}

}  // namespace

void circulateScalar(Circuit& circuit, const StereoHop& input, StereoHop& output) {
  const size_t pairs = circuit.lines / 2;
  const float lossless = 1 / std::sqrt(static_cast<float>(circuit.lines));
  for (size_t frame = 0; frame < kHopFrames; ++frame) {
    output.left[frame] = output.right[frame] = 0;
    for (size_t line = 0; line < circuit.lines; ++line) {
      const float pole = circuit.pole[line];
      float& damped = circuit.damped[line];
      damped = pole * damped + (1 - pole) * lossless * circuit.gain[line] * circuit.taps[line][frame];
      output.left[frame] += kLeftSigns[line] * damped;
      output.right[frame] += kRightSigns[line] * damped;
    }

    PerLine<float> mixed = circuit.damped;
    hadamard(mixed, circuit.lines);

    const float progress = static_cast<float>(frame) / kHopFrames;
    for (size_t pair = 0; pair < pairs; ++pair) {
      const float cos = std::lerp(circuit.first_turn[pair].cos, circuit.next_turn[pair].cos, progress);
      const float sin = std::lerp(circuit.first_turn[pair].sin, circuit.next_turn[pair].sin, progress);
      circuit.heads[pair][frame] = input.left[frame] + cos * mixed[pair] - sin * mixed[pair + pairs];
      circuit.heads[pair + pairs][frame] = input.right[frame] + sin * mixed[pair] + cos * mixed[pair + pairs];
    }
  }
}

}  // namespace backline::dsp
