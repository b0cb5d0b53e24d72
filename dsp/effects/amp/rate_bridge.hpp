// Runs a process at its own sample rate inside a stream at another, with a fixed, short delay and no buffering.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "dsp/analysis/signal/history.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

class RateBridge {
 public:
  /// Both rates are taken to the nearest hertz.
  RateBridge(SampleRate outer, SampleRate inner);

  /// Takes up to kMaxBlockFrames, and returns the inner samples that fall within them, to be processed in place.
  std::span<float> enter(std::span<const float> block);

  /// Follows each `enter`, with a block of the same length to fill.
  void leave(std::span<float> block);

  void reset();

  [[nodiscard]] Seconds latency() const { return latency_; }

 private:
  /// Reads a signal between its samples, with everything above half of the lower rate taken out.
  class Interpolator {
   public:
    Interpolator(SampleRate source, SampleRate lower);

    void push(float sample) { history_.push(sample); }
    void reset() { history_.reset(); }

    /// The signal `lagFrames() - ahead` frames before the newest. `ahead` is from 0 to 1.
    [[nodiscard]] float read(float ahead) const;
    [[nodiscard]] double lagFrames() const { return static_cast<double>(taps_) / 2; }

   private:
    size_t taps_;
    History history_;
    std::vector<float> phases_;
  };

  // One clock serves both directions, in ticks of 1 / (outer_hz * inner_hz) seconds, so it never drifts.
  int64_t outer_hz_;
  int64_t inner_hz_;
  int64_t entry_ticks_ = 0;  // since the last inner sample
  int64_t exit_ticks_ = 0;
  Interpolator entry_;
  Interpolator exit_;
  std::vector<float> inner_;
  Seconds latency_;
};

}  // namespace backline::dsp
