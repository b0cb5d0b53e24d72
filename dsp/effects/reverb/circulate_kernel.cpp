// circulate() in vectors. Their lanes run along time, so every load is contiguous and the matrix needs no shuffles.
#include <cmath>

#include "dsp/effects/reverb/circulate.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/effects/reverb/circulate_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace backline::dsp::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

void circulateVectors(Circuit& circuit, const StereoHop& input, StereoHop& output) {
  circulateScalar(circuit, input, output);
}

#else

namespace hn = hwy::HWY_NAMESPACE;
using Wide = hn::CappedTag<float, 16>;
using Rows = PerLine<HopSamples>;

/// The one-pole filter, four frames at once. Two shifts sum the four inputs among themselves, which leaves only the
/// previous output to wait for.
HWY_INLINE void damp(Circuit& circuit, size_t line, float scale, HopSamples& row) {
  const hn::FixedTag<float, 4> four;
  const float pole = circuit.pole[line];
  const float square = pole * pole;
  const std::array powers{pole, square, square * pole, square * square};
  const auto carry = hn::LoadU(four, powers.data());
  const auto gain = hn::Set(four, (1 - pole) * scale * circuit.gain[line]);
  const float* tap = circuit.taps[line];
  auto previous = hn::Set(four, circuit.damped[line]);
  for (size_t frame = 0; frame < kHopFrames; frame += 4) {
    auto sum = hn::Mul(gain, hn::LoadU(four, tap + frame));
    sum = hn::MulAdd(hn::Set(four, pole), hn::ShiftLeftLanes<1>(four, sum), sum);
    sum = hn::MulAdd(hn::Set(four, square), hn::ShiftLeftLanes<2>(four, sum), sum);
    sum = hn::MulAdd(carry, previous, sum);
    hn::Store(sum, four, &row[frame]);
    previous = hn::Broadcast<3>(sum);
  }
  circuit.damped[line] = hn::GetLane(previous);
}

HWY_INLINE void listen(const Rows& rows, size_t lines, StereoHop& output) {
  const Wide wide;
  for (size_t frame = 0; frame < kHopFrames; frame += hn::Lanes(wide)) {
    auto left = hn::Zero(wide);
    auto right = hn::Zero(wide);
    for (size_t line = 0; line < lines; ++line) {
      const auto damped = hn::Load(wide, &rows[line][frame]);
      left = hn::MulAdd(hn::Set(wide, kLeftSigns[line]), damped, left);
      right = hn::MulAdd(hn::Set(wide, kRightSigns[line]), damped, right);
    }
    hn::StoreU(left, wide, &output.left[frame]);
    hn::StoreU(right, wide, &output.right[frame]);
  }
}

/// The Hadamard matrix of order 4, on four rows that lie `stride` apart.
HWY_INLINE void mixFour(Rows& rows, size_t first, size_t stride) {
  const Wide wide;
  for (size_t frame = 0; frame < kHopFrames; frame += hn::Lanes(wide)) {
    float* a = &rows[first][frame];
    float* b = &rows[first + stride][frame];
    float* c = &rows[first + 2 * stride][frame];
    float* d = &rows[first + 3 * stride][frame];
    const auto upper_sum = hn::Add(hn::Load(wide, a), hn::Load(wide, b));
    const auto upper_difference = hn::Sub(hn::Load(wide, a), hn::Load(wide, b));
    const auto lower_sum = hn::Add(hn::Load(wide, c), hn::Load(wide, d));
    const auto lower_difference = hn::Sub(hn::Load(wide, c), hn::Load(wide, d));
    hn::Store(hn::Add(upper_sum, lower_sum), wide, a);
    hn::Store(hn::Add(upper_difference, lower_difference), wide, b);
    hn::Store(hn::Sub(upper_sum, lower_sum), wide, c);
    hn::Store(hn::Sub(upper_difference, lower_difference), wide, d);
  }
}

HWY_INLINE void turnAndFeed(const Rows& rows, const StereoHop& input, Circuit& circuit) {
  const Wide wide;
  const size_t pairs = circuit.lines / 2;
  for (size_t frame = 0; frame < kHopFrames; frame += hn::Lanes(wide)) {
    const auto progress = hn::Mul(hn::Iota(wide, static_cast<float>(frame)), hn::Set(wide, 1.0F / kHopFrames));
    const auto left = hn::LoadU(wide, &input.left[frame]);
    const auto right = hn::LoadU(wide, &input.right[frame]);
    for (size_t pair = 0; pair < pairs; ++pair) {
      const Turn from = circuit.first_turn[pair];
      const Turn to = circuit.next_turn[pair];
      const auto cos = hn::MulAdd(progress, hn::Set(wide, to.cos - from.cos), hn::Set(wide, from.cos));
      const auto sin = hn::MulAdd(progress, hn::Set(wide, to.sin - from.sin), hn::Set(wide, from.sin));
      const auto first = hn::Load(wide, &rows[pair][frame]);
      const auto second = hn::Load(wide, &rows[pair + pairs][frame]);
      hn::StoreU(hn::NegMulAdd(sin, second, hn::MulAdd(cos, first, left)), wide, circuit.heads[pair] + frame);
      hn::StoreU(hn::MulAdd(cos, second, hn::MulAdd(sin, first, right)), wide, circuit.heads[pair + pairs] + frame);
    }
  }
}

void circulateVectors(Circuit& circuit, const StereoHop& input, StereoHop& output) {
  HWY_ALIGN Rows rows;
  const float lossless = 1 / std::sqrt(static_cast<float>(circuit.lines));
  for (size_t line = 0; line < circuit.lines; ++line) {
    damp(circuit, line, lossless, rows[line]);
  }
  listen(rows, circuit.lines, output);
  for (size_t first = 0; first < circuit.lines; first += 4) {
    mixFour(rows, first, 1);
  }
  if (circuit.lines == kMostLines) {  // order 16 is order 4 along both sides of a square
    for (size_t first = 0; first < 4; ++first) {
      mixFour(rows, first, 4);
    }
  }
  turnAndFeed(rows, input, circuit);
}

#endif

}  // namespace backline::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backline::dsp {

HWY_EXPORT(circulateVectors);

void circulate(Circuit& circuit, const StereoHop& input, StereoHop& output) {
  HWY_DYNAMIC_DISPATCH(circulateVectors)(circuit, input, output);
}

}  // namespace backline::dsp
#endif
