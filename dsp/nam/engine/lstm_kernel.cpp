#include "dsp/nam/engine/lstm_kernel.hpp"

#include <array>

#include "dsp/nam/engine/rows.hpp"
#include "dsp/nam/engine/targets.hpp"
#include "dsp/nam/limits.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/nam/engine/lstm_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "dsp/nam/engine/tanh_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace backline::dsp::nam::HWY_NAMESPACE {

constexpr size_t kColumnFloats = kLstmGates * kWidestLanes;

struct Gates {
  Vector input;
  Vector forget;
  Vector candidate;
  Vector output;

  static HWY_INLINE Gates load(const float* column) {
    return {hn::Load(Tag(), column), hn::Load(Tag(), column + kWidestLanes), hn::Load(Tag(), column + 2 * kWidestLanes),
            hn::Load(Tag(), column + 3 * kWidestLanes)};
  }

  HWY_INLINE void add(const Gates& column, Vector factor) {
    input = hn::MulAdd(column.input, factor, input);
    forget = hn::MulAdd(column.forget, factor, forget);
    candidate = hn::MulAdd(column.candidate, factor, candidate);
    output = hn::MulAdd(column.output, factor, output);
  }
};

/// Adds a column for each of `values`, to two sets of sums in turn: that halves the chain of additions.
HWY_INLINE void addColumns(const float* columns, std::span<const float> values, Gates& even, Gates& odd) {
  size_t index = 0;
  for (; index + 1 < values.size(); index += 2) {
    even.add(Gates::load(columns + index * kColumnFloats), all(values[index]));
    odd.add(Gates::load(columns + (index + 1) * kColumnFloats), all(values[index + 1]));
  }
  if (index < values.size()) {
    even.add(Gates::load(columns + index * kColumnFloats), all(values[index]));
  }
}

/// One frame of one layer. Returns the next layer's weights.
HWY_INLINE const float* step(const float* weights, std::span<const float> input, std::span<float> hidden,
                             float* cells) {
  const size_t group_floats = (1 + input.size() + hidden.size()) * kColumnFloats;
  HWY_ALIGN std::array<float, kLstmGates * kMostChannels> sums;
  for (size_t unit = 0; unit < hidden.size(); unit += kLanes) {
    const float* columns = weights + unit / kWidestLanes * group_floats + unit % kWidestLanes;
    Gates even = Gates::load(columns);
    Gates odd{all(0), all(0), all(0), all(0)};
    addColumns(columns + kColumnFloats, input, even, odd);
    addColumns(columns + (1 + input.size()) * kColumnFloats, hidden, even, odd);
    float* gates = &sums[kLstmGates * unit];
    hn::Store(hn::Add(even.input, odd.input), Tag(), gates);
    hn::Store(hn::Add(even.forget, odd.forget), Tag(), gates + kLanes);
    hn::Store(hn::Add(even.candidate, odd.candidate), Tag(), gates + 2 * kLanes);
    hn::Store(hn::Add(even.output, odd.output), Tag(), gates + 3 * kLanes);
  }
  for (size_t unit = 0; unit < hidden.size(); unit += kLanes) {
    const float* gates = &sums[kLstmGates * unit];
    const Vector kept = hn::Mul(sigmoidOfTwice(hn::Load(Tag(), gates + kLanes)), hn::Load(Tag(), cells + unit));
    const Vector cell =
        hn::MulAdd(sigmoidOfTwice(hn::Load(Tag(), gates)), closeTanh(hn::Load(Tag(), gates + 2 * kLanes)), kept);
    hn::Store(cell, Tag(), cells + unit);
    hn::Store(hn::Mul(sigmoidOfTwice(hn::Load(Tag(), gates + 3 * kLanes)), closeTanh(cell)), Tag(), &hidden[unit]);
  }
  return weights + padded(hidden.size()) / kWidestLanes * group_floats;
}

void playLstmLanes(const LstmStack& stack, std::span<float> samples) {
  const size_t run = padded(stack.units);
  for (float& sample : samples) {
    const float* weights = stack.weights;
    std::span<const float> signal(&sample, 1);
    for (size_t layer = 0; layer < stack.layers; ++layer) {
      const std::span<float> hidden(stack.state + 2 * layer * run, stack.units);
      weights = step(weights, signal, hidden, hidden.data() + run);
      signal = hidden;
    }
    Vector sum = all(0);
    for (size_t unit = 0; unit < stack.units; unit += kLanes) {
      sum = hn::MulAdd(hn::Load(Tag(), weights + unit), hn::Load(Tag(), &signal[unit]), sum);
    }
    sample = hn::GetLane(hn::SumOfLanes(Tag(), sum)) + weights[run];
  }
}

}  // namespace backline::dsp::nam::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backline::dsp::nam {

HWY_EXPORT(playLstmLanes);

void playLstm(const LstmStack& stack, std::span<float> samples) { HWY_DYNAMIC_DISPATCH(playLstmLanes)(stack, samples); }

}  // namespace backline::dsp::nam
#endif
