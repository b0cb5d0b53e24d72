// Ways to measure an effect that shapes the tone.
#pragma once

#include "tests/support/pedal.hpp"

namespace backline::test {

/// The left side's, over 0.2 s, for an effect that is linear.
inline Signal impulseResponseOf(Pedal& pedal, dsp::SampleRate rate = kTestRate) {
  return leftOf(pedal.play(mixed(silence(0.2, rate), Signal{1})));
}

/// Plays a signal that differs from side to side.
inline StereoSignal playSides(Pedal& pedal, std::span<const float> left, std::span<const float> right) {
  StereoSignal frames(left.size());
  for (size_t start = 0; start < frames.size(); start += dsp::kMaxBlockFrames) {
    const size_t end = std::min(start + dsp::kMaxBlockFrames, frames.size());
    for (size_t frame = start; frame < end; ++frame) {
      frames[frame] = {left[frame], right[frame]};
    }
    pedal.effect().process({&frames[start], end - start});
  }
  return frames;
}

}  // namespace backline::test
