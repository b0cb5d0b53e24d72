// An amp model made fit for a rig: at the rig's sample rate, at a known loudness, and with no offset.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "dsp/blocks/one_pole.hpp"
#include "dsp/core/frame.hpp"
#include "dsp/core/units.hpp"
#include "dsp/effects/amp/rate_bridge.hpp"
#include "dsp/nam/engine/network.hpp"
#include "dsp/nam/model.hpp"

namespace backline::dsp {

class ModelPlayer {
 public:
  /// A guitar comes out as loud as it went in and the same way up, unless `raw` leaves the model's output as it is.
  ModelPlayer(const nam::Model& model, SampleRate rate, bool raw);

  /// Plays the mid signal, and puts the result on both sides.
  void process(StereoBlock block);
  void reset();

  [[nodiscard]] Seconds latency() const { return bridge_ ? bridge_->latency() : Seconds{}; }

 private:
  void play(std::span<float> samples);

  std::unique_ptr<nam::Network> network_;
  float rest_ = 0;  // the network's answer to silence
  bool raw_;
  float gain_;
  std::optional<RateBridge> bridge_;
  HighPass dc_filter_;
};

}  // namespace backline::dsp
