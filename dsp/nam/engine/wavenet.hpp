// Plays a WaveNet layer by layer, a pass of frames at a time.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "dsp/nam/engine/line.hpp"
#include "dsp/nam/engine/network.hpp"
#include "dsp/nam/engine/product_kernel.hpp"
#include "dsp/nam/engine/rows.hpp"
#include "dsp/nam/model.hpp"

namespace backline::dsp::nam {

class WaveNet final : public Network {
 public:
  explicit WaveNet(const WaveNetModel& model);

  void process(std::span<float> samples) override;
  void reset() override;

 private:
  /// A convolution with the past of its input.
  struct Filter {
    Filter(const Convolution& shape, Floats packed);

    Line input;
    size_t dilation;
    size_t taps;
    size_t outputs;
    Floats weights;
  };

  struct Layer {
    explicit Layer(const WaveNetLayer& model);

    Filter dilated;  // with the input mix
    Finish finish;
    Activation activation;
    std::optional<Activation> gate;
    Floats residual;
  };

  struct Array {
    Floats entry;
    std::vector<Layer> layers;
    Filter head;
  };

  void playPass(std::span<float> samples);

  /// Adds to `skip`, and writes the next layer's input to `next` unless that has no rows.
  void playLayer(Layer& layer, Rows skip, Rows next, size_t frames);

  /// Puts the filter's taps at the front of `sources_`.
  void gatherTaps(Filter& filter);

  std::vector<Array> arrays_;
  Line input_{1, 0};
  Line activations_;
  Line handover_;  // from one array to the next
  std::vector<Rows> sources_;
  bool settling_ = false;
};

}  // namespace backline::dsp::nam
