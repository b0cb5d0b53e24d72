#include "dsp/convolution/sums.hpp"
#include "dsp/core/kernel_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/convolution/sums_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace backline::dsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Two vectors, interleaved, must fit one group.
using SumTag = hn::CappedTag<float, kGroupBins / 2>;
constexpr size_t kSumLanes = hn::MaxLanes(SumTag());

/// Neighbouring vectors that are summed side by side: no multiply-add waits for the one before it, and cache lines are
/// used whole.
using Tile = std::array<hn::Vec<SumTag>, std::min<size_t>(4, kGroupBins / kSumLanes)>;
constexpr size_t kTileLanes = std::tuple_size_v<Tile> * kSumLanes;

HWY_INLINE Tile emptyTile() {
  Tile tile;
  tile.fill(hn::Zero(SumTag()));
  return tile;
}

// Taps that lie a vector apart meet the same vectors of input, so taking them together saves most of the loads.
void filterRunLanes(std::span<const float, kStrideFrames> taps, const float* input, std::span<float> output) {
  const SumTag tag;
  for (size_t frame = 0; frame < output.size(); frame += kTileLanes) {
    Tile even = emptyTile();
    Tile odd = emptyTile();
    for (size_t first = 0; first < kSumLanes; ++first) {
      const float* heard = input + frame - first;
      for (size_t age = 0; age < kStrideFrames; age += 2 * kSumLanes) {
        const auto even_tap = hn::Set(tag, taps[first + age]);
        const auto odd_tap = hn::Set(tag, taps[first + age + kSumLanes]);
        for (size_t at = 0; at < even.size(); ++at) {
          even[at] = hn::MulAdd(even_tap, hn::LoadU(tag, heard + at * kSumLanes - age), even[at]);
          odd[at] = hn::MulAdd(odd_tap, hn::LoadU(tag, heard + at * kSumLanes - age - kSumLanes), odd[at]);
        }
      }
    }
    for (size_t at = 0; at < even.size(); ++at) {
      hn::StoreU(hn::Add(even[at], odd[at]), tag, output.data() + frame + at * kSumLanes);
    }
  }
}

void sumProductsLanes(std::span<const BinGroup> response, std::span<const BinGroup> ring, size_t newest,
                      BinGroup& sum) {
  const SumTag tag;
  const BinGroup* const ring_end = ring.data() + ring.size();
  for (size_t first = 0; first < kGroupBins; first += kTileLanes) {
    Tile real = emptyTile();
    Tile imag = emptyTile();
    const BinGroup* heard = ring.data() + newest;
    for (const BinGroup& part : response) {
      for (size_t at = 0, bin = first; at < real.size(); ++at, bin += kSumLanes) {
        const auto part_real = hn::Load(tag, &part.real[bin]);
        const auto part_imag = hn::Load(tag, &part.imag[bin]);
        const auto heard_real = hn::Load(tag, &heard->real[bin]);
        const auto heard_imag = hn::Load(tag, &heard->imag[bin]);
        real[at] = hn::NegMulAdd(part_imag, heard_imag, hn::MulAdd(part_real, heard_real, real[at]));
        imag[at] = hn::MulAdd(part_imag, heard_real, hn::MulAdd(part_real, heard_imag, imag[at]));
      }
      heard = heard + 1 == ring_end ? ring.data() : heard + 1;
    }
    for (size_t at = 0, bin = first; at < real.size(); ++at, bin += kSumLanes) {
      hn::Store(real[at], tag, &sum.real[bin]);
      hn::Store(imag[at], tag, &sum.imag[bin]);
    }
  }
}

void splitPassLanes(std::span<const BinGroup> from, std::span<const BinGroup> roots, BinGroup* to) {
  const SumTag tag;
  const size_t half = from.size() / 2;
  for (size_t group = 0; group < half; ++group) {
    const BinGroup& root = roots[group & (roots.size() - 1)];
    for (size_t bin = 0; bin < kGroupBins; bin += hn::Lanes(tag)) {
      const auto root_real = hn::Load(tag, &root.real[bin]);
      const auto root_imag = hn::Load(tag, &root.imag[bin]);
      const auto low_real = hn::Load(tag, &from[group].real[bin]);
      const auto low_imag = hn::Load(tag, &from[group].imag[bin]);
      const auto high_real = hn::Load(tag, &from[half + group].real[bin]);
      const auto high_imag = hn::Load(tag, &from[half + group].imag[bin]);
      const auto real = hn::NegMulAdd(root_imag, high_imag, hn::Mul(root_real, high_real));
      const auto imag = hn::MulAdd(root_imag, high_real, hn::Mul(root_real, high_imag));
      BinGroup& pairs = to[2 * group + 2 * bin / kGroupBins];
      hn::StoreInterleaved2(hn::Add(low_real, real), hn::Sub(low_real, real), tag, &pairs.real[2 * bin % kGroupBins]);
      hn::StoreInterleaved2(hn::Add(low_imag, imag), hn::Sub(low_imag, imag), tag, &pairs.imag[2 * bin % kGroupBins]);
    }
  }
}

void joinPassLanes(std::span<const BinGroup> from, std::span<const BinGroup> roots, BinGroup* to) {
  const SumTag tag;
  const size_t half = from.size() / 2;
  for (size_t group = 0; group < half; ++group) {
    const BinGroup& root = roots[group & (roots.size() - 1)];
    for (size_t bin = 0; bin < kGroupBins; bin += hn::Lanes(tag)) {
      const BinGroup& pairs = from[2 * group + 2 * bin / kGroupBins];
      auto plus_real = hn::Zero(tag);
      auto plus_imag = plus_real;
      auto minus_real = plus_real;
      auto minus_imag = plus_real;
      hn::LoadInterleaved2(tag, &pairs.real[2 * bin % kGroupBins], plus_real, minus_real);
      hn::LoadInterleaved2(tag, &pairs.imag[2 * bin % kGroupBins], plus_imag, minus_imag);
      const auto root_real = hn::Load(tag, &root.real[bin]);
      const auto root_imag = hn::Load(tag, &root.imag[bin]);
      const auto real = hn::Sub(plus_real, minus_real);
      const auto imag = hn::Sub(plus_imag, minus_imag);
      hn::Store(hn::Add(plus_real, minus_real), tag, &to[group].real[bin]);
      hn::Store(hn::Add(plus_imag, minus_imag), tag, &to[group].imag[bin]);
      hn::Store(hn::MulAdd(root_imag, imag, hn::Mul(root_real, real)), tag, &to[half + group].real[bin]);
      hn::Store(hn::NegMulAdd(root_imag, real, hn::Mul(root_real, imag)), tag, &to[half + group].imag[bin]);
    }
  }
}

}  // namespace backline::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backline::dsp {

HWY_EXPORT(filterRunLanes);
HWY_EXPORT(sumProductsLanes);
HWY_EXPORT(splitPassLanes);
HWY_EXPORT(joinPassLanes);

void filterRun(std::span<const float, kStrideFrames> taps, const float* input, std::span<float> output) {
  HWY_DYNAMIC_DISPATCH(filterRunLanes)(taps, input, output);
}

void sumProducts(std::span<const BinGroup> response, std::span<const BinGroup> ring, size_t newest, BinGroup& sum) {
  HWY_DYNAMIC_DISPATCH(sumProductsLanes)(response, ring, newest, sum);
}

void splitPass(std::span<const BinGroup> from, std::span<const BinGroup> roots, BinGroup* to) {
  HWY_DYNAMIC_DISPATCH(splitPassLanes)(from, roots, to);
}

void joinPass(std::span<const BinGroup> from, std::span<const BinGroup> roots, BinGroup* to) {
  HWY_DYNAMIC_DISPATCH(joinPassLanes)(from, roots, to);
}

}  // namespace backline::dsp
#endif
