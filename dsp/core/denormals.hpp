// Flushes denormal numbers to zero on this thread while in scope: a dying tail would otherwise run 100 times slower.
#pragma once

#include <cstdint>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace backline::dsp {

class FlushDenormals {
 public:
  FlushDenormals() : saved_(mode()) { setMode(saved_ | kFlush); }
  ~FlushDenormals() { setMode(saved_); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

 private:
#if defined(__SSE2__)
  using Mode = uint32_t;
  static constexpr Mode kFlush = 0x8040;  // MXCSR: flush to zero, denormals are zero
  static Mode mode() { return _mm_getcsr(); }
  static void setMode(Mode bits) { _mm_setcsr(bits); }
#elif defined(__aarch64__)
  using Mode = uint64_t;
  static constexpr Mode kFlush = 1U << 24U;  // FPCR: flush to zero
  static Mode mode() {
    Mode bits = 0;
    asm volatile("mrs %0, fpcr" : "=r"(bits));
    return bits;
  }
  static void setMode(Mode bits) { asm volatile("msr fpcr, %0" : : "r"(bits)); }
#else
#error "Backline runs on x86-64 and 64-bit ARM"
#endif

  Mode saved_;
};

}  // namespace backline::dsp
