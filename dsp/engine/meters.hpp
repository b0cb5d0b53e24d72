// Levels that the audio thread gathers and the control thread takes.
#pragma once

#include <atomic>
#include <cstdint>

namespace backline::dsp {

/// The largest value since it was last taken.
class PeakMeter {
 public:
  void note(float value) {
    float peak = peak_.load(std::memory_order_relaxed);
    while (value > peak && !peak_.compare_exchange_weak(peak, value, std::memory_order_relaxed)) {
    }
  }

  float take() { return peak_.exchange(0, std::memory_order_relaxed); }

 private:
  std::atomic<float> peak_ = 0;
  static_assert(std::atomic<float>::is_always_lock_free);
};

struct Meters {
  PeakMeter converter;  ///< The input as the device gave it.
  PeakMeter input;      ///< After the input gain.
  PeakMeter left;       ///< The outputs, before the guard.
  PeakMeter right;
  std::atomic<uint32_t> block_resets = 0;
  std::atomic<uint32_t> tails_shed = 0;
  std::atomic<uint32_t> chains_sounding = 0;
};

}  // namespace backline::dsp
