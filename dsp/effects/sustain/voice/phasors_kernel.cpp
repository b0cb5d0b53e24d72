// Each phasor's next sample waits for its last, so both kernels keep two vectors of partials in flight.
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

HWY_INLINE void turn(Vector& re, Vector& im, const Phasors& phasors, size_t k) {
  const Vector step_re = hn::LoadU(Tag(), &phasors.step_re[k]);
  const Vector step_im = hn::LoadU(Tag(), &phasors.step_im[k]);
  const Vector turned_re = hn::NegMulAdd(im, step_im, hn::Mul(re, step_re));
  im = hn::MulAdd(im, step_re, hn::Mul(re, step_im));
  re = turned_re;
}

void addSinusoidsKernel(Phasors& phasors, const PerPartial& gain, const PerPartial& slope, std::span<float> output) {
  const Tag tag;
  const size_t lanes = hn::Lanes(tag);
  HWY_ALIGN std::array<float, Hop::kMaxFrames * kMostLanes> sums;  // a vector for each sample
  std::fill_n(sums.begin(), output.size() * lanes, 0.0F);
  for (size_t a = 0; a < phasors.count; a += 2 * lanes) {
    const size_t b = a + lanes;
    Vector re_a = hn::LoadU(tag, &phasors.re[a]);
    Vector im_a = hn::LoadU(tag, &phasors.im[a]);
    Vector re_b = hn::LoadU(tag, &phasors.re[b]);
    Vector im_b = hn::LoadU(tag, &phasors.im[b]);
    Vector gain_a = hn::LoadU(tag, &gain[a]);
    Vector gain_b = hn::LoadU(tag, &gain[b]);
    for (size_t at = 0; at < output.size(); ++at) {
      float* sum = &sums[at * lanes];
      hn::Store(hn::MulAdd(re_a, gain_a, hn::MulAdd(re_b, gain_b, hn::Load(tag, sum))), tag, sum);
      turn(re_a, im_a, phasors, a);
      turn(re_b, im_b, phasors, b);
      gain_a = hn::Add(gain_a, hn::LoadU(tag, &slope[a]));
      gain_b = hn::Add(gain_b, hn::LoadU(tag, &slope[b]));
    }
    hn::StoreU(re_a, tag, &phasors.re[a]);
    hn::StoreU(im_a, tag, &phasors.im[a]);
    hn::StoreU(re_b, tag, &phasors.re[b]);
    hn::StoreU(im_b, tag, &phasors.im[b]);
  }
  for (size_t at = 0; at < output.size(); ++at) {
    output[at] += hn::GetLane(hn::SumOfLanes(tag, hn::Load(tag, &sums[at * lanes])));
  }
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
    for (const float sample : input) {
      re_a = hn::Add(re_a, hn::Set(tag, sample));
      re_b = hn::Add(re_b, hn::Set(tag, sample));
      turn(re_a, im_a, phasors, a);
      turn(re_b, im_b, phasors, b);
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
