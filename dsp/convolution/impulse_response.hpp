// A cabinet's impulse response, and what is done to it before it plays.
#pragma once

#include <vector>

#include "dsp/core/units.hpp"
#include "dsp/effect/asset.hpp"

namespace backline::dsp {

constexpr Seconds kLongestResponse{2};

struct ImpulseResponse final : Asset {
  ImpulseResponse(SampleRate own_rate, std::vector<std::vector<float>> taps)
      : rate(own_rate), channels(std::move(taps)) {}

  [[nodiscard]] size_t frames() const { return channels.front().size(); }
  [[nodiscard]] Seconds length() const { return {static_cast<double>(frames()) / rate.hz()}; }

  SampleRate rate;
  std::vector<std::vector<float>> channels;  ///< One or two, equally long, finite and not all silent.
  Seconds latency;                           ///< What resampling has put in front.
};

/// Without the silence before the sound, which is only latency, and the silence after it, which is only work.
ImpulseResponse trimmed(ImpulseResponse response);

/// Scaled so that a guitar comes out about as loud as it goes in.
ImpulseResponse levelled(ImpulseResponse response);

/// With the same gain at every frequency up to 0.4 of the lower rate. A response that starts abruptly needs room for
/// the interpolation to ring before it: 12 samples of the lower rate at most.
ImpulseResponse resampled(ImpulseResponse response, SampleRate rate);

}  // namespace backline::dsp
