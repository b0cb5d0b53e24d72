// The little that the firmware misses of the standard library: avr-g++ has C++14, and only the headers of C.
#pragma once

#include <stddef.h>  // NOLINT(modernize-deprecated-headers): there is no <cstddef> on the AVR
#include <stdint.h>  // NOLINT(modernize-deprecated-headers): nor a <cstdint>

namespace frames {

template <typename T, size_t N>
struct Array {
  T items[N];  // NOLINT(modernize-avoid-c-arrays): nor a std::array

  T& operator[](size_t index) { return items[index]; }
  const T& operator[](size_t index) const { return items[index]; }
  T* begin() { return items; }
  T* end() { return items + N; }
  [[nodiscard]] const T* begin() const { return items; }
  [[nodiscard]] const T* end() const { return items + N; }
};

/// How far `a` is past `b` on a counter or a clock that wraps; negative if it comes before.
constexpr int16_t past16(uint16_t a, uint16_t b) { return static_cast<int16_t>(a - b); }
constexpr int16_t past8(uint8_t a, uint8_t b) { return static_cast<int8_t>(a - b); }

}  // namespace frames
