// The engine's inner loop: a matrix of weights times rows of samples. Every convolution is one such product.
#pragma once

#include <cstddef>
#include <span>

#include "dsp/nam/engine/rows.hpp"
#include "dsp/nam/model.hpp"

namespace backline::dsp::nam {

/// How many of the `left` output rows are summed together in registers. Two threes beat a four and a two.
constexpr size_t bandRows(size_t left) { return left == 5 || left == 6 ? 3 : std::min<size_t>(left, 4); }

/// What becomes of the sums while they are still in registers.
enum class Finish {
  kStore,  ///< output = sum
  kAdd,    ///< output = sum + other
  kTanh,   ///< output = tanh(sum), and other += output
  kLeaky,  ///< output = max(sum, leak * sum), and other += output
};

struct Product {
  /// For each band of output rows: their biases, and then their weights for each row of each source in turn.
  const float* weights = nullptr;
  std::span<const Rows> sources;
  Rows output;
  Finish finish = Finish::kStore;
  Rows other;
  float leak = 0;
};

// Each of these runs on to the end of its last vector.

void multiply(const Product& product, size_t frames);

/// In place, for the curves that a product cannot finish with.
void activate(const Activation& activation, Rows rows, size_t frames);

/// Multiplies `rows` by `gates`, if there are any, and then adds them to `sums`.
void gateAndSum(Rows rows, Rows gates, Rows sums, size_t frames);

}  // namespace backline::dsp::nam
