// Plays a Linear model: one long convolution, computed directly.
#pragma once

#include <algorithm>
#include <span>

#include "dsp/nam/engine/network.hpp"
#include "dsp/nam/engine/packing.hpp"
#include "dsp/nam/engine/product_kernel.hpp"
#include "dsp/nam/engine/rows.hpp"
#include "dsp/nam/model.hpp"

namespace backline::dsp::nam {

class Linear final : public Network {
 public:
  explicit Linear(const LinearModel& model)
      : weights_(packWeights({&model.response})),
        reach_(model.response.reach()),
        input_(reach_ + kPassFrames),
        output_(kPassFrames) {}

  void process(std::span<float> samples) override {
    while (!samples.empty()) {
      const std::span<float> pass = takePass(samples);
      std::copy(pass.begin(), pass.end(), &input_[reach_]);
      const Rows taps{.first = input_.data(), .stride = 1, .count = reach_ + 1};  // each row is one frame later
      multiply({.weights = weights_.data(), .sources = {&taps, 1}, .output = {output_.data(), 0, 1}}, pass.size());
      std::copy_n(output_.begin(), pass.size(), pass.begin());
      // Moving the past along costs one step a tap, where the product took one a tap and frame.
      std::copy(input_.data() + pass.size(), input_.data() + pass.size() + reach_, input_.data());
    }
  }

  void reset() override { std::fill(input_.begin(), input_.end(), 0.0F); }

 private:
  Floats weights_;
  size_t reach_;
  Floats input_;
  Floats output_;
};

}  // namespace backline::dsp::nam
