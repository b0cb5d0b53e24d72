// Comes before Highway in a kernel, and leaves out the instruction sets that it is not built for: SVE, whose vectors
// cannot be kept in arrays (such processors have NEON too), and SSSE3, which is not worth its time to compile.
#pragma once

#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
