// Keeps a feedback loop from piling up, by turning it down rather than by distorting it.
#pragma once

#include <algorithm>

#include "dsp/blocks/one_pole.hpp"

namespace backline::dsp {

class LoopLimiter {
 public:
  /// Below this peak level the signal passes untouched. It leaves half of full scale for the notes played on top.
  static constexpr float kCeiling = 0.5F;

  explicit LoopLimiter(SampleRate rate) : attack_(poleOf(kAttack, rate)), release_(poleOf(kRelease, rate)) {}

  void process(StereoBlock block) {
    int overs = 0;
    for (const Frame frame : block) {
      overs += frame.peak() > kCeiling ? 1 : 0;
    }
    if (overs > 0 || cut_ > 0) {
      std::transform(block.begin(), block.end(), block.begin(), [this](Frame frame) { return next(frame); });
    }
  }

  void clear() { peak_ = cut_ = 0; }

 private:
  static constexpr Seconds kAttack = milliseconds(3);     // faster is heard as a tick
  static constexpr Seconds kRelease = milliseconds(400);  // faster follows the waves of low notes, and distorts them
  static constexpr float kNoCut = 1e-6F;

  Frame next(Frame input) {
    const float level = input.peak();
    if (level <= kCeiling && cut_ == 0) {
      return input;
    }
    peak_ = std::max(level, peak_ * release_);
    const float wanted_cut = 1 - kCeiling / std::max(peak_, kCeiling);
    cut_ = wanted_cut + (cut_ - wanted_cut) * attack_;
    if (wanted_cut == 0 && cut_ < kNoCut) {
      clear();
    }
    // A spike is over before the attack acts, so it needs a hard stop too.
    return input * std::min(1 - cut_, 2 * kCeiling / std::max(level, kCeiling));
  }

  float attack_;
  float release_;
  float peak_ = 0;
  float cut_ = 0;
};

}  // namespace backline::dsp
