#include "dsp/nam/engine/product_kernel.hpp"

#include <array>

#include "dsp/nam/engine/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/nam/engine/product_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "dsp/nam/engine/tanh_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace backline::dsp::nam::HWY_NAMESPACE {

constexpr size_t kRegisters = HWY_ARCH_ARM_A64 || kLanes == 16 ? 32 : 16;

/// Sums for `Height` output rows by `Width` vectors of frames. Each sample that is loaded serves a whole column, and
/// each weight a whole row. A lane's arithmetic is the same in a tile of any size, so block cuts change no bit.
template <size_t Height, size_t Width>
class Tile {
 public:
  HWY_INLINE Tile(const float* weights, std::span<const Rows> sources, size_t frame) {
    HWY_UNROLL(16)
    for (size_t cell = 0; cell < sums_.size(); ++cell) {
      sums_[cell] = all(weights[cell / Width]);
    }
    for (const Rows& source : sources) {
      const float* samples = source.first + frame;
      const float* const last = weights + source.count * Height;
      do {
        weights += Height;
        add(weights, samples);
        samples += source.stride;
      } while (weights != last);
    }
  }

  HWY_INLINE void finish(const Product& product, size_t row, size_t frame) const {
    const Rows output{product.output[row] + frame, product.output.stride};
    if (product.finish == Finish::kStore) {
      store<Finish::kStore>(output, output, {});
      return;
    }
    const Rows other{product.other[row] + frame, product.other.stride};
    if (product.finish == Finish::kAdd) {
      store<Finish::kAdd>(output, other, {});
    } else if (product.finish == Finish::kTanh) {
      store<Finish::kTanh>(output, other, {});
    } else {
      store<Finish::kLeaky>(output, other, product.leak);
    }
  }

 private:
  HWY_INLINE void add(const float* weights, const float* samples) {
    HWY_UNROLL(16)
    for (size_t cell = 0; cell < sums_.size(); ++cell) {
      sums_[cell] =
          hn::MulAdd(all(weights[cell / Width]), hn::LoadU(Tag(), samples + cell % Width * kLanes), sums_[cell]);
    }
  }

  template <Finish Way>
  HWY_INLINE void store(Rows output, Rows other, float leak) const {
    HWY_UNROLL(16)
    for (size_t cell = 0; cell < sums_.size(); ++cell) {
      float* beside = other[cell / Width] + cell % Width * kLanes;
      Vector value = sums_[cell];
      if constexpr (Way == Finish::kAdd) {
        value = hn::Add(value, hn::LoadU(Tag(), beside));
      } else if constexpr (Way != Finish::kStore) {
        value = Way == Finish::kTanh ? quickTanh(value) : hn::Max(value, hn::Mul(value, all(leak)));
        hn::StoreU(hn::Add(value, hn::LoadU(Tag(), beside)), Tag(), beside);
      }
      hn::StoreU(value, Tag(), output[cell / Width] + cell % Width * kLanes);
    }
  }

  std::array<Vector, Height * Width> sums_;
};

/// The widest tiles that fit what is left of the frames, and then narrower ones.
template <size_t Height, size_t Width = kRegisters == 32 || Height<3 ? 4 : 2> HWY_INLINE void multiplyBand(
                                                                const Product& product, const float* weights,
                                                                size_t row, size_t frame, size_t frames) {
  for (; frame + (Width - 1) * kLanes < frames; frame += Width * kLanes) {
    Tile<Height, Width>(weights, product.sources, frame).finish(product, row, frame);
  }
  if constexpr (Width > 1) {
    multiplyBand<Height, Width / 2>(product, weights, row, frame, frames);
  }
}

void multiplyLanes(const Product& product, size_t frames) {
  size_t depth = 1;
  for (const Rows& source : product.sources) {
    depth += source.count;
  }
  for (size_t row = 0; row < product.output.count; row += bandRows(product.output.count - row)) {
    const float* weights = product.weights + row * depth;
    switch (bandRows(product.output.count - row)) {
      case 1:
        multiplyBand<1>(product, weights, row, 0, frames);
        break;
      case 2:
        multiplyBand<2>(product, weights, row, 0, frames);
        break;
      case 3:
        multiplyBand<3>(product, weights, row, 0, frames);
        break;
      default:
        multiplyBand<4>(product, weights, row, 0, frames);
    }
  }
}

HWY_INLINE Vector bend(const Activation& activation, size_t row, Vector x) {
  switch (activation.curve) {
    case Activation::Curve::kTanh:
      return quickTanh(x);
    case Activation::Curve::kSigmoid:
      return sigmoidOfTwice(hn::Mul(x, all(0.5F)));
    case Activation::Curve::kSilu:
      return hn::Mul(x, sigmoidOfTwice(hn::Mul(x, all(0.5F))));
    case Activation::Curve::kHardswish:
      return hn::Mul(x, hn::Clamp(hn::MulAdd(x, all(1.0F / 6), all(0.5F)), all(0), all(1)));
    case Activation::Curve::kSoftsign:
      return hn::Div(x, hn::Add(hn::Abs(x), all(1)));
    case Activation::Curve::kKnees:
      break;
  }
  const Vector between = hn::Clamp(x, all(activation.low), all(activation.high));
  const Vector slope = hn::IfThenElse(hn::Lt(x, between), all(activation.lowSlope(row)), all(activation.high_slope));
  return hn::MulAdd(hn::Sub(x, between), slope, between);
}

void activateLanes(const Activation& activation, Rows rows, size_t frames) {
  for (size_t row = 0; row < rows.count; ++row) {
    for (size_t frame = 0; frame < frames; frame += kLanes) {
      hn::StoreU(bend(activation, row, hn::LoadU(Tag(), rows[row] + frame)), Tag(), rows[row] + frame);
    }
  }
}

void gateAndSumLanes(Rows rows, Rows gates, Rows sums, size_t frames) {
  for (size_t row = 0; row < rows.count; ++row) {
    for (size_t frame = 0; frame < frames; frame += kLanes) {
      Vector value = hn::LoadU(Tag(), rows[row] + frame);
      if (gates.count != 0) {
        value = hn::Mul(value, hn::LoadU(Tag(), gates[row] + frame));
        hn::StoreU(value, Tag(), rows[row] + frame);
      }
      hn::StoreU(hn::Add(value, hn::LoadU(Tag(), sums[row] + frame)), Tag(), sums[row] + frame);
    }
  }
}

}  // namespace backline::dsp::nam::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backline::dsp::nam {

HWY_EXPORT(multiplyLanes);
HWY_EXPORT(activateLanes);
HWY_EXPORT(gateAndSumLanes);

void multiply(const Product& product, size_t frames) { HWY_DYNAMIC_DISPATCH(multiplyLanes)(product, frames); }

void activate(const Activation& activation, Rows rows, size_t frames) {
  HWY_DYNAMIC_DISPATCH(activateLanes)(activation, rows, frames);
}

void gateAndSum(Rows rows, Rows gates, Rows sums, size_t frames) {
  HWY_DYNAMIC_DISPATCH(gateAndSumLanes)(rows, gates, sums, frames);
}

}  // namespace backline::dsp::nam
#endif
