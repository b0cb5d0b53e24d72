// Stereo filters of 6 dB an octave. Neither gains at any frequency, so both are safe inside a feedback loop.
#pragma once

#include <cmath>
#include <numbers>

#include "dsp/blocks/track.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

/// The share of its state that a one-pole filter keeps each frame, to fall to 1/e in `time`.
inline float poleOf(Seconds time, SampleRate rate) { return static_cast<float>(std::exp(-1 / rate.samples(time))); }

inline float poleOf(Hertz cutoff, SampleRate rate) {
  return poleOf(Seconds{1 / (2 * std::numbers::pi * cutoff.value)}, rate);
}

class LowPass {
 public:
  void setCutoff(Hertz cutoff, SampleRate rate, Ramp ramp) { pole_.set(poleOf(cutoff, rate), ramp); }

  void process(StereoBlock block) {
    const Track<float> pole = nextTrack(pole_, block.size());
    Frame state = state_;  // a copy stays in a register
    for (size_t frame = 0; frame < block.size(); ++frame) {
      block[frame] = state = blend(block[frame], state, pole[frame]);
    }
    state_ = state;
  }

  void clear() { state_ = {}; }

 private:
  Smoothed pole_;
  Frame state_;
};

class HighPass {
 public:
  HighPass(Hertz cutoff, SampleRate rate) : pole_(poleOf(cutoff, rate)) {}

  void process(StereoBlock block) {
    const float pole = pole_;
    Frame lows = lows_;
    for (Frame& frame : block) {
      lows = blend(frame, lows, pole);
      frame = frame - lows;
    }
    lows_ = lows;
  }

  void clear() { lows_ = {}; }

 private:
  float pole_;
  Frame lows_;
};

}  // namespace backline::dsp
