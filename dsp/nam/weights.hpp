// A model's flat list of weights, handed out in the order in which its parts are stored.
#pragma once

#include <vector>

#include "base/error.hpp"
#include "dsp/nam/field.hpp"
#include "dsp/nam/model.hpp"

namespace backline::dsp::nam {

enum class Bias { kAbsent, kStored };

class Weights {
 public:
  explicit Weights(const Field& list) : all_(list.numbers()) {}

  std::vector<float> take(size_t count) {
    if (count > all_.size() - taken_) {
      throw Error(Fault::kMalformed, "its {} weights are too few for its layers; {}", all_.size(), kExportAgain);
    }
    const float* first = all_.data() + taken_;
    taken_ += count;
    return {first, first + count};
  }

  /// Fills in a convolution of which only the sizes are set.
  Convolution take(Convolution shape, Bias bias) {
    shape.weights = take(shape.outputs * shape.inputs * shape.taps);
    shape.biases = bias == Bias::kStored ? take(shape.outputs) : std::vector<float>(shape.outputs);
    return shape;
  }

  void expectEnd() const {
    if (taken_ != all_.size()) {
      throw Error(Fault::kMalformed, "it has {} weights but its layers take {}; {}", all_.size(), taken_, kExportAgain);
    }
  }

  [[nodiscard]] size_t size() const { return all_.size(); }

 private:
  std::vector<float> all_;
  size_t taken_ = 0;
};

}  // namespace backline::dsp::nam
