// The reverb's unit of work, and a delay line that is read and written in that unit.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

namespace backline::dsp {

/// No line is shorter than a hop, so all of a hop's frames can be computed side by side. A longer hop saves overhead,
/// but rules out small rooms at low sample rates.
constexpr size_t kHopFrames = 32;

using HopSamples = std::array<float, kHopFrames>;

struct StereoHop {
  HopSamples left{};
  HopSamples right{};
};

class HopLine {
 public:
  explicit HopLine(size_t longest_lag) : samples_((longest_lag / kHopFrames + 2) * kHopFrames) {}

  /// The hop that starts `lag` frames before `head()`. `lag` is at least kHopFrames.
  [[nodiscard]] const float* tap(size_t lag) const {
    if (lag <= head_) {
      return &samples_[head_ - lag];
    }
    return lapped_ ? &samples_[head_ + samples_.size() - kHopFrames - lag] : samples_.data();
  }

  /// Where the next hop goes.
  float* head() { return &samples_[head_]; }

  void advance() {
    head_ += kHopFrames;
    if (head_ == samples_.size()) {
      std::copy_n(&samples_[head_ - kHopFrames], kHopFrames, samples_.begin());
      head_ = kHopFrames;
      lapped_ = true;
    }
  }

  /// Takes no time: what has not been written since reads as silence.
  void clear() {
    std::fill_n(samples_.begin(), kHopFrames, 0.0F);
    head_ = kHopFrames;
    lapped_ = false;
  }

 private:
  std::vector<float> samples_;  // the first hop repeats the last, so no tap wraps; until the first lap it is silent
  size_t head_ = kHopFrames;
  bool lapped_ = false;
};

}  // namespace backline::dsp
