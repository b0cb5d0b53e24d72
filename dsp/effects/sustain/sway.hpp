// The gentle movement of a held sound: four slow waves that never line up, so that it breathes and does not pulse.
#pragma once

#include <array>
#include <cmath>

#include "dsp/effects/sustain/hop.hpp"

namespace backline::dsp::sustain {

class Sway {
 public:
  /// Advances one hop and returns factors on amplitude around 1. `movement` is from 0 to 1.
  std::array<float, 4> next(Hop hop, float movement) {
    depth_ += hop.shareOf(kKnobSmoothing) * (kDeepest * movement + 1e-12F - depth_);
    std::array<float, 4> factors{};
    for (size_t wave = 0; wave < factors.size(); ++wave) {
      turns_[wave] += kRatesHz[wave] * hop.seconds();
      turns_[wave] -= std::floor(turns_[wave]);
      factors[wave] = 1 + depth_ * std::sin(kTurn * turns_[wave]);
    }
    return factors;
  }

 private:
  static constexpr std::array kRatesHz{0.61F, 0.83F, 0.47F, 1.13F};
  static constexpr float kDeepest = 0.35F;
  static constexpr Seconds kKnobSmoothing = milliseconds(30);

  std::array<float, 4> turns_{};
  float depth_ = 0;
};

}  // namespace backline::dsp::sustain
