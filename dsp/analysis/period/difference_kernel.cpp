#include "dsp/analysis/period/difference_kernel.hpp"

#include <algorithm>

#include "dsp/analysis/signal/hop.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/analysis/period/difference_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace backline::dsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void correlateHopLanes(std::span<const float> samples, std::span<float> products) {
  const hn::CappedTag<float, kLagGroup> tag;
  const float* HWY_RESTRICT newest = samples.data();
  float* HWY_RESTRICT row = products.data();
  for (size_t lag = 0; lag < products.size(); lag += hn::Lanes(tag)) {
    auto even = hn::Zero(tag);
    auto odd = hn::Zero(tag);
    for (size_t age = 0; age < kHopSamples; age += 2) {
      even = hn::MulAdd(hn::Set(tag, newest[age]), hn::LoadU(tag, newest + age + lag), even);
      odd = hn::MulAdd(hn::Set(tag, newest[age + 1]), hn::LoadU(tag, newest + age + 1 + lag), odd);
    }
    hn::StoreU(hn::Add(even, odd), tag, row + lag);
  }
}

void compareWindowsLanes(const HopSums& sums, float shortest_window, float age, std::span<float> curve) {
  const hn::CappedTag<float, kLagGroup> tag;
  const auto one = hn::Set(tag, 1);
  const auto silence = hn::Set(tag, 1e-12F);  // reads as no likeness at all
  const auto first_lags = hn::Iota(tag, 0);
  for (size_t lag = 0; lag < curve.size(); lag += hn::Lanes(tag)) {
    const auto lags = hn::Add(first_lags, hn::Set(tag, static_cast<float>(lag)));
    const auto window = hn::Min(hn::Max(lags, hn::Set(tag, shortest_window)), hn::Sub(hn::Set(tag, age), lags));
    const float longest = std::min(std::max(static_cast<float>(lag + hn::Lanes(tag) - 1), shortest_window),
                                   age - static_cast<float>(lag));
    const size_t rows = static_cast<size_t>(static_cast<int>(longest) + kHopSamples - 1) / kHopSamples;
    auto hops_left = hn::Mul(window, hn::Set(tag, 1.0F / kHopSamples));
    auto product = hn::Zero(tag);
    auto energy = silence;
    for (size_t row = 0; row < rows; ++row) {
      const auto weight = hn::Min(hn::Max(hops_left, hn::Zero(tag)), one);
      const float* energies = &sums.energies[row * kHopSamples];
      product = hn::MulAdd(weight, hn::LoadU(tag, sums.products[row] + lag), product);
      energy = hn::MulAdd(weight, hn::Add(hn::Set(tag, *energies), hn::LoadU(tag, energies + lag)), energy);
      hops_left = hn::Sub(hops_left, one);
    }
    hn::StoreU(hn::Sub(one, hn::Div(hn::Add(product, product), energy)), tag, &curve[lag]);
  }
}

}  // namespace backline::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backline::dsp {

HWY_EXPORT(correlateHopLanes);
HWY_EXPORT(compareWindowsLanes);

void correlateHop(std::span<const float> samples, std::span<float> products) {
  HWY_DYNAMIC_DISPATCH(correlateHopLanes)(samples, products);
}

void compareWindows(const HopSums& sums, float shortest_window, float age, std::span<float> curve) {
  HWY_DYNAMIC_DISPATCH(compareWindowsLanes)(sums, shortest_window, age, curve);
}

}  // namespace backline::dsp
#endif
