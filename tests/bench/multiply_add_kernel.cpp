#include "tests/bench/multiply_add_kernel.hpp"

#include <benchmark/benchmark.h>

#include <array>

#include "dsp/core/kernel_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tests/bench/multiply_add_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace backline::bench::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Enough independent sums to hide the latency of every unit, and few enough to stay in registers.
constexpr size_t kChains = HWY_ARCH_ARM_A64 ? 24 : 12;

void spinLanes(size_t count) {
  const hn::ScalableTag<float> tag;
  const auto half = hn::Set(tag, 0.5F);
  std::array<hn::Vec<decltype(tag)>, kChains> sums;
  HWY_UNROLL(24)
  for (size_t chain = 0; chain < kChains; ++chain) {
    sums[chain] = hn::Iota(tag, static_cast<float>(chain));
  }
  for (size_t done = 0; done < count; done += kChains * hn::Lanes(tag)) {
    HWY_UNROLL(24)
    for (size_t chain = 0; chain < kChains; ++chain) {
      sums[chain] = hn::MulAdd(sums[chain], half, half);
    }
  }
  auto total = half;
  HWY_UNROLL(24)
  for (size_t chain = 0; chain < kChains; ++chain) {
    total = hn::Add(total, sums[chain]);
  }
  benchmark::DoNotOptimize(hn::GetLane(hn::SumOfLanes(tag, total)));
}

}  // namespace backline::bench::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backline::bench {

HWY_EXPORT(spinLanes);

void spinMultiplyAdds(size_t count) { HWY_DYNAMIC_DISPATCH(spinLanes)(count); }

}  // namespace backline::bench
#endif
