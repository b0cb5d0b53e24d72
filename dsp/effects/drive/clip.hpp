// The curve that every stage of a drive clips with, in the widest SIMD that the processor has.
#pragma once

#include <cstddef>
#include <span>

namespace backline::dsp {

/// x / sqrt(1 + x^2) + bleed x, where x is gain * input + bias, less its value at rest.
struct ClipCurve {
  float gain = 1;
  float bias = 0;
  float bleed = 0;

  bool operator==(const ClipCurve&) const = default;
};

/// How many samples past the end of both buffers `clip` may work.
constexpr size_t kClipOverrun = 15;

/// Gives the curve's mean between each input and the one before it, which aliases far less than its value at one point
/// and lags half a sample. `input[0]` is the last input of the call before, so there is one more input than output.
/// The antiderivative is sqrt(1 + x^2), and its difference quotient reduces to a form with no small divisor.
void clip(const ClipCurve& curve, const float* input, std::span<float> output);
void clipScalar(const ClipCurve& curve, const float* input, std::span<float> output);

}  // namespace backline::dsp
