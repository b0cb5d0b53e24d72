// Measures the time from the output back to the input, by sending bursts of noise and finding them again.
#pragma once

#include <atomic>
#include <optional>
#include <vector>

#include "dsp/core/units.hpp"

namespace backline {

constexpr dsp::Seconds kLongestRoundTrip{0.4};

class RoundTrip {
 public:
  explicit RoundTrip(dsp::SampleRate rate);

  /// For the audio thread: takes an input sample and gives the output's.
  float next(float input);

  /// True once a burst and the wait for it are over. The audio thread then rests until `measure` is called.
  [[nodiscard]] bool ready() const { return position_.load(std::memory_order_acquire) == heard_.size(); }

  /// In frames, or nothing if the burst did not come back. Sends the next burst.
  std::optional<size_t> measure();

 private:
  std::vector<float> burst_;
  std::vector<float> heard_;
  std::atomic<size_t> position_ = 0;
};

}  // namespace backline
