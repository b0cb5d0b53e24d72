// How the kernels are compiled. It comes before the rest of Highway.
#pragma once

#include <hwy/base.h>

// SVE's vectors cannot be kept in arrays (such processors have NEON too), and SSSE3 is not worth its time to compile.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)

// An array of vectors becomes registers only if its loops are unrolled and its functions inlined. A sanitizer would
// check every copy, which takes minutes to compile.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || HWY_IS_ASAN || HWY_IS_TSAN
#define BACKLINE_UNROLLED
#define BACKLINE_INLINED HWY_NOINLINE
#else
#define BACKLINE_UNROLLED HWY_UNROLL(16)
#define BACKLINE_INLINED HWY_INLINE
#endif
