#include "dsp/convolution/sums.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/convolution/sums_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace backline::dsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Both loops keep four sums, so that no multiply-add waits for the one before it.

void filterRunLanes(std::span<const float, kStrideFrames> taps, const float* input, std::span<float> output) {
  const hn::CappedTag<float, kGroupBins> tag;
  for (size_t frame = 0; frame < output.size(); frame += hn::Lanes(tag)) {
    auto first = hn::Zero(tag);
    auto second = first;
    auto third = first;
    auto fourth = first;
    for (size_t age = 0; age < kStrideFrames; age += 4) {
      const float* heard = input + frame - age;
      first = hn::MulAdd(hn::Set(tag, taps[age]), hn::LoadU(tag, heard), first);
      second = hn::MulAdd(hn::Set(tag, taps[age + 1]), hn::LoadU(tag, heard - 1), second);
      third = hn::MulAdd(hn::Set(tag, taps[age + 2]), hn::LoadU(tag, heard - 2), third);
      fourth = hn::MulAdd(hn::Set(tag, taps[age + 3]), hn::LoadU(tag, heard - 3), fourth);
    }
    hn::StoreU(hn::Add(hn::Add(first, second), hn::Add(third, fourth)), tag, output.data() + frame);
  }
}

void sumProductsLanes(std::span<const BinGroup> response, std::span<const BinGroup> ring, size_t newest,
                      std::complex<float>* bins) {
  const hn::CappedTag<float, kGroupBins> tag;
  const BinGroup* const ring_end = ring.data() + ring.size();
  for (size_t bin = 0; bin < kGroupBins; bin += hn::Lanes(tag)) {
    auto real_real = hn::Zero(tag);
    auto imag_imag = real_real;
    auto real_imag = real_real;
    auto imag_real = real_real;
    const BinGroup* heard = ring.data() + newest;
    for (const BinGroup& part : response) {
      const auto part_real = hn::Load(tag, &part.real[bin]);
      const auto part_imag = hn::Load(tag, &part.imag[bin]);
      const auto heard_real = hn::Load(tag, &heard->real[bin]);
      const auto heard_imag = hn::Load(tag, &heard->imag[bin]);
      real_real = hn::MulAdd(part_real, heard_real, real_real);
      imag_imag = hn::MulAdd(part_imag, heard_imag, imag_imag);
      real_imag = hn::MulAdd(part_real, heard_imag, real_imag);
      imag_real = hn::MulAdd(part_imag, heard_real, imag_real);
      heard = heard + 1 == ring_end ? ring.data() : heard + 1;
    }
    hn::StoreInterleaved2(hn::Sub(real_real, imag_imag), hn::Add(real_imag, imag_real), tag,
                          reinterpret_cast<float*>(bins + bin));
  }
}

}  // namespace backline::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backline::dsp {

HWY_EXPORT(filterRunLanes);
HWY_EXPORT(sumProductsLanes);

void filterRun(std::span<const float, kStrideFrames> taps, const float* input, std::span<float> output) {
  HWY_DYNAMIC_DISPATCH(filterRunLanes)(taps, input, output);
}

void sumProducts(std::span<const BinGroup> response, std::span<const BinGroup> ring, size_t newest,
                 std::complex<float>* bins) {
  HWY_DYNAMIC_DISPATCH(sumProductsLanes)(response, ring, newest, bins);
}

}  // namespace backline::dsp
#endif
