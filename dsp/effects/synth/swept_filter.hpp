// The synth's second-order filter, whose cutoff an envelope moves at every sample.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

#include "dsp/blocks/biquad.hpp"
#include "dsp/core/frame.hpp"
#include "dsp/core/smoothed.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp::synth {

enum class FilterKind { kLowPass, kHighPass, kBandPass, kBandReject, kAllPass };

class SweptFilter {
 public:
  explicit SweptFilter(SampleRate rate) : rate_(rate) {}

  void setKind(FilterKind kind, Ramp ramp) {
    constexpr std::array kAtUnitQ{BiquadShape::lowPass({}, 1), BiquadShape::highPass({}, 1),
                                  BiquadShape::bandPass({}, 1), BiquadShape::notch({}, 1), BiquadShape::allPass({}, 1)};
    const BiquadShape& shape = kAtUnitQ[static_cast<size_t>(kind)];
    high_.set(shape.high, ramp);
    band_.set(shape.band, ramp);
    low_.set(shape.low, ramp);
  }

  void setCutoff(Hertz cutoff, Ramp ramp) {
    cutoff_octaves_.set(static_cast<float>(std::log2(rate_.cyclesPerSample(cutoff))), ramp);
  }

  void setQ(float q, Ramp ramp) { damping_.set(1 / q, ramp); }

  /// How far the cutoff moves when the envelope is at 1.
  void setSweep(float octaves, Ramp ramp) { sweep_octaves_.set(octaves, ramp); }

  Frame next(Frame input, float envelope) {
    const float octaves = cutoff_octaves_.next() + envelope * sweep_octaves_.next();
    if (octaves != corner_octaves_) {
      corner_octaves_ = octaves;
      corner_ = Corner::ofCycles(std::exp2(octaves));
    }
    const float damping = damping_.next();
    return filter_.next(input, BiquadTuning({corner_, damping, high_.next(), band_.next() * damping, low_.next()}));
  }

  /// Lets a frame go by unheard. The next note finds the filter empty.
  void rest() {
    for (Smoothed* knob : {&cutoff_octaves_, &sweep_octaves_, &damping_, &high_, &band_, &low_}) {
      knob->next();
    }
    filter_.clear();
  }

  void reset() { filter_.clear(); }

 private:
  SampleRate rate_;
  Smoothed cutoff_octaves_;  // of cycles a sample
  Smoothed sweep_octaves_;
  Smoothed damping_;
  Smoothed high_;
  Smoothed band_;
  Smoothed low_;

  float corner_octaves_ = 0;
  Corner corner_ = Corner::ofCycles(1);
  Biquad<Frame> filter_;
};

}  // namespace backline::dsp::synth
