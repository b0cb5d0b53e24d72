// A phasor's next turn must wait for its last. So that the processor need not, both kernels keep two vectors of
// partials in flight and turn them by two samples at a time.
#include "dsp/effects/sustain/hop.hpp"
#include "dsp/effects/sustain/voice/phasors.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/effects/sustain/voice/phasors_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace backline::dsp::sustain::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr size_t kMostLanes = 16;
using Tag = hn::CappedTag<float, kMostLanes>;
using Vector = hn::Vec<Tag>;
static_assert(kMaxPartials % (2 * kMostLanes) == 0);

HWY_INLINE void turn(Vector& re, Vector& im, Vector by_re, Vector by_im) {
  const Vector turned_re = hn::NegMulAdd(im, by_im, hn::Mul(re, by_re));
  im = hn::MulAdd(im, by_re, hn::Mul(re, by_im));
  re = turned_re;
}

HWY_INLINE Vector load(const PerPartial& values, size_t k) { return hn::LoadU(Tag(), &values[k]); }

HWY_INLINE void turnOnce(Vector& re, Vector& im, const Phasors& phasors, size_t k) {
  turn(re, im, load(phasors.step_re, k), load(phasors.step_im, k));
}

HWY_INLINE void turnTwice(Vector& re, Vector& im, const Phasors& phasors, size_t k) {
  Vector by_re = load(phasors.step_re, k);
  Vector by_im = load(phasors.step_im, k);
  turnOnce(by_re, by_im, phasors, k);  // the compiler does this once, before the loop
  turn(re, im, by_re, by_im);
}

HWY_INLINE Vector nextRe(Vector re, Vector im, const Phasors& phasors, size_t k) {
  turnOnce(re, im, phasors, k);
  return re;
}

/// Adds two vectors of partials, from `a` on, to `sums`, which has a vector for each sample.
HWY_INLINE void addTwoVectors(Phasors& phasors, size_t a, const PerPartial& gain, const PerPartial& slope,
                              float* HWY_RESTRICT sums, size_t frames) {
  const Tag tag;
  const size_t lanes = hn::Lanes(tag);
  const size_t b = a + lanes;
  Vector re_a = load(phasors.re, a);
  Vector im_a = load(phasors.im, a);
  Vector re_b = load(phasors.re, b);
  Vector im_b = load(phasors.im, b);
  Vector gain_a = load(gain, a);
  Vector gain_b = load(gain, b);
  const auto add = [&](size_t at, Vector value_a, Vector value_b) HWY_ATTR {
    float* sum = &sums[at * lanes];
    hn::Store(hn::MulAdd(value_a, gain_a, hn::MulAdd(value_b, gain_b, hn::Load(tag, sum))), tag, sum);
    gain_a = hn::Add(gain_a, load(slope, a));
    gain_b = hn::Add(gain_b, load(slope, b));
  };
  for (size_t at = 0; at + 1 < frames; at += 2) {
    add(at, re_a, re_b);
    add(at + 1, nextRe(re_a, im_a, phasors, a), nextRe(re_b, im_b, phasors, b));
    turnTwice(re_a, im_a, phasors, a);
    turnTwice(re_b, im_b, phasors, b);
  }
  if (frames % 2 == 1) {
    add(frames - 1, re_a, re_b);
    turnOnce(re_a, im_a, phasors, a);
    turnOnce(re_b, im_b, phasors, b);
  }
  hn::StoreU(re_a, tag, &phasors.re[a]);
  hn::StoreU(im_a, tag, &phasors.im[a]);
  hn::StoreU(re_b, tag, &phasors.re[b]);
  hn::StoreU(im_b, tag, &phasors.im[b]);
}

void addSinusoidsKernel(Phasors& phasors, const PerPartial& gain, const PerPartial& slope, std::span<float> output) {
  const Tag tag;
  const size_t lanes = hn::Lanes(tag);
  HWY_ALIGN std::array<float, Hop::kMaxFrames * kMostLanes> sums;
  std::fill_n(sums.begin(), output.size() * lanes, 0.0F);
  for (size_t k = 0; k < phasors.count; k += 2 * lanes) {
    addTwoVectors(phasors, k, gain, slope, sums.data(), output.size());
  }
  for (size_t at = 0; at < output.size(); ++at) {
    output[at] += hn::GetLane(hn::SumOfLanes(tag, hn::Load(tag, &sums[at * lanes])));
  }
}

/// Horner's rule: (sum + first) * step^2 + second * step.
HWY_INLINE void addTwoSamples(Vector& re, Vector& im, float first, float second, const Phasors& phasors, size_t k) {
  re = hn::Add(re, hn::Set(Tag(), first));
  turnTwice(re, im, phasors, k);
  re = hn::MulAdd(hn::Set(Tag(), second), load(phasors.step_re, k), re);
  im = hn::MulAdd(hn::Set(Tag(), second), load(phasors.step_im, k), im);
}

void correlateKernel(const Phasors& phasors, std::span<const float> input, PerPartial& re, PerPartial& im) {
  const Tag tag;
  const size_t lanes = hn::Lanes(tag);
  for (size_t a = 0; a < phasors.count; a += 2 * lanes) {
    const size_t b = a + lanes;
    Vector re_a = hn::Zero(tag);
    Vector im_a = re_a;
    Vector re_b = re_a;
    Vector im_b = re_a;
    for (size_t second = 1 - input.size() % 2; second < input.size(); second += 2) {
      const float first = second > 0 ? input[second - 1] : 0;
      addTwoSamples(re_a, im_a, first, input[second], phasors, a);
      addTwoSamples(re_b, im_b, first, input[second], phasors, b);
    }
    hn::StoreU(re_a, tag, &re[a]);
    hn::StoreU(im_a, tag, &im[a]);
    hn::StoreU(re_b, tag, &re[b]);
    hn::StoreU(im_b, tag, &im[b]);
  }
}

}  // namespace backline::dsp::sustain::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backline::dsp::sustain {

HWY_EXPORT(addSinusoidsKernel);
HWY_EXPORT(correlateKernel);

void addSinusoids(Phasors& phasors, const PerPartial& gain, const PerPartial& slope, std::span<float> output) {
  HWY_DYNAMIC_DISPATCH(addSinusoidsKernel)(phasors, gain, slope, output);
}

void correlate(const Phasors& phasors, std::span<const float> input, PerPartial& re, PerPartial& im) {
  HWY_DYNAMIC_DISPATCH(correlateKernel)(phasors, input, re, im);
}

}  // namespace backline::dsp::sustain
#endif
