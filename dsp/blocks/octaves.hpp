// Base-2 logarithms and powers that are cheap enough for every sample, and that the compiler turns into vectors.
#pragma once

#include <bit>
#include <cstdint>

namespace backline::dsp {

constexpr float kDecibelsPerOctave = 6.0206F;

/// For `x` above 0. Within 0.0002, and exact at the powers of 2.
inline float fastLog2(float x) {
  const auto bits = std::bit_cast<int32_t>(x);
  const float rest = static_cast<float>(bits & 0x7FFFFF) * 0x1p-23F;
  const float bow = rest * (1 - rest) * (0.438073F + rest * (-0.236693F + rest * 0.080307F));
  return static_cast<float>((bits >> 23) - 127) + rest + bow;
}

/// For `x` from -126 to 127. Within 0.002%, and exact at whole numbers.
inline float fastExp2(float x) {
  const auto exponent = static_cast<int32_t>(x + 127);
  const float rest = x - static_cast<float>(exponent - 127);
  const float bow = rest * (1 - rest) * (0.307004F + rest * (0.065439F + rest * 0.013686F));
  return std::bit_cast<float>(exponent << 23) * (1 + rest - bow);
}

}  // namespace backline::dsp
