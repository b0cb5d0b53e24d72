// The sustain's clock. It listens and decides once a hop, wherever the host cuts its blocks.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "dsp/core/units.hpp"

namespace backline::dsp::sustain {

constexpr float kTurn = 2 * std::numbers::pi_v<float>;

/// As a factor on power.
inline float powerRatio(Decibels level) { return level.gain() * level.gain(); }

class Hop {
 public:
  /// 64 frames at 48 kHz. A longer hop costs less and follows a vibrato less closely.
  static constexpr Seconds kLength{1.0 / 750};
  static constexpr size_t kMaxFrames = 256;

  explicit Hop(SampleRate rate)
      : rate_(rate),
        frames_(std::clamp<size_t>(rate.frames(kLength), 1, kMaxFrames)),
        seconds_(static_cast<float>(static_cast<double>(frames_) / rate.hz())) {}

  [[nodiscard]] SampleRate rate() const { return rate_; }
  [[nodiscard]] size_t frames() const { return frames_; }
  [[nodiscard]] float seconds() const { return seconds_; }

  /// The part of `time` that one hop is, and at most all of it: the step of a ramp or of a one-pole average.
  [[nodiscard]] float shareOf(Seconds time) const {
    return seconds_ / std::max(static_cast<float>(time.value), seconds_);
  }

  /// The factor on amplitude for each hop that loses 60 dB in `time`.
  [[nodiscard]] double fallOver(Seconds time) const { return std::pow(1e-3, seconds_ / time.value); }

  /// How far a sinusoid of 1 Hz turns in one sample.
  [[nodiscard]] float radiansPerHz() const { return kTurn / static_cast<float>(rate_.hz()); }

 private:
  SampleRate rate_;
  size_t frames_;
  float seconds_;
};

}  // namespace backline::dsp::sustain
