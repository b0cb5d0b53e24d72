// A block's worth of a signal. Effects work stage by stage over such arrays, which the compiler turns into vectors.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "dsp/core/frame.hpp"
#include "dsp/core/smoothed.hpp"

namespace backline::dsp {

template <typename Value>
using Track = std::array<Value, kMaxBlockFrames>;

/// Advances `knob` by `frames`, and returns its value at each.
inline Track<float> nextTrack(Smoothed& knob, size_t frames) {
  Track<float> values;
  if (knob.moving()) {
    std::generate_n(values.begin(), frames, [&] { return knob.next(); });
  } else {
    std::fill_n(values.begin(), frames, knob.target());
  }
  return values;
}

/// Fills `output` with `input` times `gain`, which it advances.
inline void amplify(std::span<const Frame> input, Smoothed& gain, StereoBlock output) {
  if (input.data() == output.data() && !gain.moving() && gain.target() == 1) {
    return;
  }
  const Track<float> gains = nextTrack(gain, output.size());
  for (size_t frame = 0; frame < output.size(); ++frame) {
    output[frame] = input[frame] * gains[frame];
  }
}

/// Cuts up to `frames` off the front of `block`. A feedback loop works in such runs, none longer than its lag.
inline StereoBlock takeRun(StereoBlock& block, size_t frames) {
  const StereoBlock run = block.first(std::min(frames, block.size()));
  block = block.subspan(run.size());
  return run;
}

}  // namespace backline::dsp
