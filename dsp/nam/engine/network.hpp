// A model that is laid out for the processor and ready to play, at its own sample rate.
#pragma once

#include <memory>
#include <span>

#include "dsp/core/units.hpp"
#include "dsp/nam/model.hpp"

namespace backline::dsp::nam {

/// Neither method allocates.
class Network {
 public:
  Network() = default;
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;
  virtual ~Network() = default;

  /// In place, on any number of samples. The result does not depend on where they are cut, to the last bit.
  virtual void process(std::span<float> samples) = 0;

  /// Returns to the warm state that it was made in.
  virtual void reset() = 0;
};

/// The silence that an LSTM hears before it plays, as the format prescribes.
constexpr Seconds kWarmUp{0.5};

/// An LSTM is warmed with `warm_up_frames` of silence. The others forget, and start as after silence without end.
std::unique_ptr<Network> makeNetwork(const Architecture& architecture, size_t warm_up_frames);

}  // namespace backline::dsp::nam
