// tanh in vectors, as x P(x^2) / Q(x^2): minimax fits of the relative error, held constant beyond a limit.
// Highway includes this once for each instruction set, hence the guard that toggles.
#if defined(BACKLINE_TANH_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef BACKLINE_TANH_LANES
#undef BACKLINE_TANH_LANES
#else
#define BACKLINE_TANH_LANES
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace backline::dsp::nam::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, 16>;
using Vector = hn::Vec<Tag>;
constexpr size_t kLanes = hn::MaxLanes(Tag());

HWY_INLINE Vector all(float value) { return hn::Set(Tag(), value); }

/// Within 1.3e-6, which leaves a high-gain WaveNet's error near that of 32-bit rounding.
HWY_INLINE Vector quickTanh(Vector input) {
  const Vector x = hn::Clamp(input, all(-7), all(7));
  const Vector xx = hn::Mul(x, x);
  Vector above = hn::MulAdd(xx, all(3.995893273e-6F), all(2.293094552e-3F));
  Vector below = hn::MulAdd(xx, all(1.439850222e-4F), all(2.115164295e-2F));
  above = hn::MulAdd(xx, above, all(1.232206220e-1F));
  below = hn::MulAdd(xx, below, all(4.565462241e-1F));
  above = hn::MulAdd(xx, above, all(9.999989687e-1F));
  below = hn::MulAdd(xx, below, all(1));
  return hn::Div(hn::Mul(x, above), below);
}

/// Within 4e-7, nearly all of it rounding: a forget gate near 1 compounds its error. An LSTM waits for each result, so
/// the polynomials are summed in pairs, for the shortest chain.
HWY_INLINE Vector closeTanh(Vector input) {
  const Vector x = hn::Clamp(input, all(-9.3F), all(9.3F));
  const Vector xx = hn::Mul(x, x);
  const Vector x4 = hn::Mul(xx, xx);
  const Vector above_high = hn::MulAdd(xx, all(2.022613008e-5F), all(3.472180435e-3F));
  const Vector below_high = hn::MulAdd(xx, all(3.247445402e-4F), all(2.578780619e-2F));
  const Vector above =
      hn::MulAdd(x4, hn::MulAdd(x4, all(1.282915094e-8F), above_high), hn::MulAdd(xx, all(1.336127748e-1F), all(1)));
  const Vector below =
      hn::MulAdd(x4, hn::MulAdd(x4, all(7.560337231e-7F), below_high), hn::MulAdd(xx, all(4.669458718e-1F), all(1)));
  return hn::Div(hn::Mul(x, above), below);
}

/// The logistic function of x, from tanh(x / 2).
HWY_INLINE Vector sigmoidOfTanh(Vector of_half) { return hn::MulAdd(of_half, all(0.5F), all(0.5F)); }

HWY_INLINE Vector sigmoid(Vector x) { return sigmoidOfTanh(closeTanh(hn::Mul(x, all(0.5F)))); }

}  // namespace backline::dsp::nam::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
