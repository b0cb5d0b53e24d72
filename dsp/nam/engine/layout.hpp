// A WaveNet as its kernel wants it: weights in the order in which they are read, each beside the past that it needs.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "dsp/nam/engine/line.hpp"
#include "dsp/nam/engine/rows.hpp"
#include "dsp/nam/model.hpp"

namespace backline::dsp::nam {

/// A band is the output rows that are summed together, in registers.
constexpr size_t kTallestBand = 4;

/// The next band's height, with `left` rows to go. Two threes keep the processor busier than a four and a two.
constexpr size_t bandRows(size_t left) { return left == 5 || left == 6 ? 3 : std::min(left, kTallestBand); }

/// Band by band: the biases, and then a column of weights for each input row in turn.
struct Matrix {
  Floats weights;
  size_t rows = 0;
  size_t columns = 0;  ///< The biases included.

  [[nodiscard]] const float* band(size_t first_row) const { return weights.data() + first_row * columns; }
};

/// A dilated convolution. Its columns are for each tap's channels, oldest tap first.
struct Filter {
  Matrix matrix;
  Line input;
  size_t taps = 1;
  size_t dilation = 1;
};

/// The common activations are applied to sums that are still in registers. The rest take a pass of their own.
enum class Fused { kNothing, kTanh, kLeaky };

struct Layer {
  Filter dilated;  ///< With one more column, for the network's input.
  Matrix residual;
  Fused fused = Fused::kNothing;
  Activation activation;
  std::optional<Activation> gate;
};

struct Array {
  Matrix entry;
  std::vector<Layer> layers;
  Filter head;  ///< The layers add their activations straight into its line.
};

struct Layout {
  explicit Layout(const WaveNetModel& model);

  std::vector<Array> arrays;
  Line sound{1, 0};  ///< A pass comes in and goes out here.
  Line activations;
  Line handover;  ///< From one array to the next.
};

}  // namespace backline::dsp::nam
