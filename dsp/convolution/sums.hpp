// The inner loops of a convolution, in the widest SIMD that the processor has.
#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace backline::dsp {

/// The first taps of a response are applied directly, and the transforms run once in this many frames. A shorter
/// stride needs more transforms, and a longer one leaves some device periods with twice the work of others.
constexpr size_t kStrideFrames = 64;

constexpr size_t kGroupBins = 32;

/// Neighbouring bins of one spectrum.
struct alignas(64) BinGroup {
  std::array<float, kGroupBins> real{};
  std::array<float, kGroupBins> imag{};
};

/// Fills `output` with `input` filtered by `taps`. It reads the kStrideFrames - 1 samples before `input`, and may work
/// up to kGroupBins - 1 samples past the end of both. No sample's value depends on its place in the run.
void filterRun(std::span<const float, kStrideFrames> taps, const float* input, std::span<float> output);
void filterRunScalar(std::span<const float, kStrideFrames> taps, const float* input, std::span<float> output);

/// The sum of the complex products of `response` and as many groups of `ring`, which is read from `newest` on and
/// wraps around.
void sumProducts(std::span<const BinGroup> response, std::span<const BinGroup> ring, size_t newest, BinGroup& sum);
void sumProductsScalar(std::span<const BinGroup> response, std::span<const BinGroup> ring, size_t newest,
                       BinGroup& sum);

/// One pass of a transform. With a and b at the same place in the two halves of `from`, it puts a + r b and a - r b
/// side by side in `to`. The `roots` r repeat, and their count is a power of two.
void splitPass(std::span<const BinGroup> from, std::span<const BinGroup> roots, BinGroup* to);
void splitPassScalar(std::span<const BinGroup> from, std::span<const BinGroup> roots, BinGroup* to);

/// Undoes `splitPass`, and doubles.
void joinPass(std::span<const BinGroup> from, std::span<const BinGroup> roots, BinGroup* to);
void joinPassScalar(std::span<const BinGroup> from, std::span<const BinGroup> roots, BinGroup* to);

}  // namespace backline::dsp
