#include "dsp/effects/drive/clip.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/effects/drive/clip_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace backline::dsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using ClipTag = hn::CappedTag<float, kClipOverrun + 1>;
using ClipLanes = hn::Vec<ClipTag>;

HWY_INLINE ClipLanes meanBetween(const ClipCurve& curve, ClipLanes last, ClipLanes input) {
  const ClipTag tag;
  const auto one = hn::Set(tag, 1);
  const auto from = hn::MulAdd(last, hn::Set(tag, curve.gain), hn::Set(tag, curve.bias));
  const auto to = hn::MulAdd(input, hn::Set(tag, curve.gain), hn::Set(tag, curve.bias));
  const auto sum = hn::Add(from, to);
  const auto roots = hn::Add(hn::Sqrt(hn::MulAdd(from, from, one)), hn::Sqrt(hn::MulAdd(to, to, one)));
  return hn::MulAdd(sum, hn::Set(tag, curve.bleed / 2), hn::Div(sum, roots));
}

void clipLanes(ClipCurve curve, const float* input, std::span<float> output) {
  const ClipTag tag;
  const auto at_rest = meanBetween(curve, hn::Zero(tag), hn::Zero(tag));
  for (size_t index = 0; index < output.size(); index += hn::Lanes(tag)) {
    const auto mean = meanBetween(curve, hn::LoadU(tag, input + index), hn::LoadU(tag, input + index + 1));
    hn::StoreU(hn::Sub(mean, at_rest), tag, output.data() + index);
  }
}

}  // namespace backline::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backline::dsp {

HWY_EXPORT(clipLanes);

void clip(const ClipCurve& curve, const float* input, std::span<float> output) {
  HWY_DYNAMIC_DISPATCH(clipLanes)(curve, input, output);
}

}  // namespace backline::dsp
#endif
