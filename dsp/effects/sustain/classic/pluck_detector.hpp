// The paper's leaky integrator, in fixed point. Read literally, its flag is up at every crest of the wave, so a pluck
// is taken to be a clear rise of the level over what it was one and two buffers before.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>

#include "dsp/effects/sustain/classic/q15.hpp"

namespace backline::dsp::classic {

class PluckDetector {
 public:
  explicit PluckDetector(int32_t rate_hz)
      : rate_hz_(rate_hz), buffer_(rate_hz * kBufferMs / 1000), attack_(stepFor(kAttackMs)), release_(stepFor(100)) {}

  /// The pedal's one knob. A shorter release forgets the last note sooner, and so hears a softer one after it.
  void setReleaseMs(int32_t release_ms) { release_ = stepFor(std::max(release_ms, 1)); }

  /// True if this sample showed a pluck.
  bool hear(Q15 sample) {
    const int32_t above = std::abs(int32_t{sample}) * kQ15One - level_;
    level_ += static_cast<int32_t>((int64_t{above} * (above > 0 ? attack_ : release_)) >> 30);
    if (++filled_ == buffer_) {
      filled_ = 0;
      earlier_ = {level_, earlier_[0], earlier_[1]};
    }
    deaf_ -= deaf_ > 0 ? 1 : 0;
    const int32_t before = std::max(earlier_[1], earlier_[2]);
    if (deaf_ > 0 || level_ < kQuietestPluck || level_ - before < before / 4) {
      return false;
    }
    deaf_ = 4 * buffer_;
    return true;
  }

  /// Keeps the release.
  void reset() {
    level_ = filled_ = deaf_ = 0;
    earlier_ = {};
  }

 private:
  static constexpr int32_t kAttackMs = 10;
  static constexpr int32_t kBufferMs = 21;
  static constexpr int32_t kQuietestPluck = 32 * kQ15One;  // -60 dBFS

  /// 1 - exp(-1 / samples), which is nearly 1 / samples, in Q30.
  [[nodiscard]] int32_t stepFor(int32_t ms) const {
    return static_cast<int32_t>((int64_t{1000} << 30) / (int64_t{ms} * rate_hz_));
  }

  int32_t rate_hz_;
  int32_t buffer_;
  int32_t attack_;
  int32_t release_;
  int32_t level_ = 0;  // Q30: in Q15 a slow release would round to nothing
  std::array<int32_t, 3> earlier_{};
  int32_t filled_ = 0;
  int32_t deaf_ = 0;
};

}  // namespace backline::dsp::classic
