// A bank of turning complex numbers, and the two loops that the sustain runs for every sample of every partial.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>

#include "dsp/effects/sustain/voice/partials.hpp"

namespace backline::dsp::sustain {

/// In radians a sample. A partial that is bent beyond this must be silenced, or it would alias.
constexpr float kFastestTurn = 0.96F * std::numbers::pi_v<float>;

/// The kernels work on whole vectors, so everything from `count` on must be zero.
struct Phasors {
  size_t count = 0;
  PerPartial re{};
  PerPartial im{};
  PerPartial step_re{};
  PerPartial step_im{};

  [[nodiscard]] float length(size_t k) const { return std::sqrt(re[k] * re[k] + im[k] * im[k]); }

  /// Sets the turn for each sample. Series for the half angle, unlike std::sin, let the caller's loop vectorise.
  /// Their last terms are trimmed to stand for those that are left out.
  void tune(size_t k, float radians) {
    const float x = 0.5F * std::min(radians, kFastestTurn);
    const float xx = x * x;
    const float sine =
        x * (1 + xx * (-1.F / 6 + xx * (1.F / 120 + xx * (-1.F / 5040 + xx * (1.F / 362880 - xx * (1 / 4.054e7F))))));
    const float cosine =
        1 + xx * (-0.5F + xx * (1.F / 24 + xx * (-1.F / 720 + xx * (1.F / 40320 - xx * (1.F / 3697000)))));
    step_re[k] = 1 - 2 * sine * sine;
    step_im[k] = 2 * sine * cosine;
  }
};

/// Adds the real parts to `output`, each with a gain that starts at `gain` and moves by `slope` a sample, and turns the
/// phasors to the end of `output`.
void addSinusoids(Phasors& phasors, const PerPartial& gain, const PerPartial& slope, std::span<float> output);

/// For each phasor's frequency, the sum of the samples, each turned on to the end of `input`.
void correlate(const Phasors& phasors, std::span<const float> input, PerPartial& re, PerPartial& im);

}  // namespace backline::dsp::sustain
