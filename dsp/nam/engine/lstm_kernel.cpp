#include "dsp/nam/engine/lstm_kernel.hpp"

#include <array>

#include "dsp/core/kernel_targets.hpp"
#include "dsp/nam/engine/rows.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/nam/engine/lstm_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "dsp/nam/engine/tanh_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace backline::dsp::nam::HWY_NAMESPACE {

/// The most vectors of gates that are summed together. Each takes two registers.
constexpr size_t kLongestGateRun = 6;

/// One layer's share of a frame.
struct Step {
  const float* weights;
  size_t column_floats;
  std::span<const float> input;
  std::span<const float> hidden;
};

/// Sums for `Count` vectors of gates. Odd and even columns are summed apart, which halves the chain of additions.
template <size_t Count>
class GateRun {
 public:
  /// Stores the tanh of each gate's sum.
  static BACKLINE_INLINED void compute(const Step& step, size_t first, float* gates) {
    GateRun run(step.weights + first, step.column_floats);
    run.addColumns(step.input);
    run.addColumns(step.hidden);
    BACKLINE_UNROLLED
    for (size_t vector = 0; vector < Count; ++vector) {
      hn::Store(closeTanh(hn::Add(run.even_[vector], run.odd_[vector])), Tag(), gates + first + vector * kLanes);
    }
  }

 private:
  using Sums = std::array<Vector, Count>;

  BACKLINE_INLINED GateRun(const float* biases, size_t column_floats) : column_(biases), column_floats_(column_floats) {
    BACKLINE_UNROLLED
    for (size_t vector = 0; vector < Count; ++vector) {
      even_[vector] = hn::Load(Tag(), biases + vector * kLanes);
      odd_[vector] = all(0);
    }
  }

  BACKLINE_INLINED void addColumn(float value, Sums& sums) {
    column_ += column_floats_;
    BACKLINE_UNROLLED
    for (size_t vector = 0; vector < Count; ++vector) {
      sums[vector] = hn::MulAdd(hn::Load(Tag(), column_ + vector * kLanes), all(value), sums[vector]);
    }
  }

  BACKLINE_INLINED void addColumns(std::span<const float> values) {
    size_t index = 0;
    for (; index + 1 < values.size(); index += 2) {
      addColumn(values[index], even_);
      addColumn(values[index + 1], odd_);
    }
    if (index < values.size()) {
      addColumn(values[index], even_);
    }
  }

  const float* column_;
  size_t column_floats_;
  Sums even_;
  Sums odd_;
};

/// In the longest runs that fit, and then one shorter run.
template <size_t Count = kLongestGateRun>
HWY_INLINE void computeGates(const Step& step, size_t first, float* gates) {
  for (; first + (Count - 1) * kLanes < kLstmGates * step.hidden.size(); first += Count * kLanes) {
    GateRun<Count>::compute(step, first, gates);
  }
  if constexpr (Count > 1) {
    computeGates<Count - 1>(step, first, gates);
  }
}

/// The lanes beyond the last unit get finite nonsense, which nothing uses.
HWY_INLINE void updateUnits(const float* gates, size_t units, float* cells, float* hidden) {
  for (size_t unit = 0; unit < units; unit += kLanes) {
    const Vector input = sigmoidOfTanh(hn::LoadU(Tag(), gates + unit));
    // Rounded to just above 1, it would make a cell grow without end.
    const Vector forget = hn::Min(sigmoidOfTanh(hn::LoadU(Tag(), gates + units + unit)), all(1));
    const Vector candidate = hn::LoadU(Tag(), gates + 2 * units + unit);
    const Vector output = sigmoidOfTanh(hn::LoadU(Tag(), gates + 3 * units + unit));
    const Vector cell = hn::MulAdd(input, candidate, hn::Mul(forget, hn::Load(Tag(), cells + unit)));
    hn::Store(cell, Tag(), cells + unit);
    hn::Store(hn::Mul(output, closeTanh(cell)), Tag(), hidden + unit);
  }
}

void playLstmLanes(const LstmStack& stack, std::span<float> samples) {
  const size_t units = stack.units;
  const size_t run = padded(units);
  const size_t column_floats = padded(kLstmGates * units);
  for (float& sample : samples) {
    const float* weights = stack.weights;
    std::span<const float> signal(&sample, 1);
    for (size_t layer = 0; layer < stack.layers; ++layer) {
      float* hidden = stack.state + 2 * layer * run;
      computeGates({weights, column_floats, signal, {hidden, units}}, 0, stack.gates);
      updateUnits(stack.gates, units, hidden + run, hidden);
      weights += (1 + signal.size() + units) * column_floats;
      signal = {hidden, units};
    }
    Vector sum = all(0);
    for (size_t unit = 0; unit < units; unit += kLanes) {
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
