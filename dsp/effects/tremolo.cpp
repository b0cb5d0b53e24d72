#include "dsp/effects/tremolo.hpp"

#include <numbers>

namespace backline::dsp {

constinit const EffectType Tremolo::kType{.id = "tremolo",
                                          .name = "Tremolo",
                                          .category = Category::kModulation,
                                          .tail = Tail::kNone,
                                          .help = "Pulses the level.",
                                          .params = kParams,
                                          .construct = construct<Tremolo>};

void Tremolo::set(size_t param, float value, Ramp ramp) {
  if (param == kRate) {
    step_ = rate_.cyclesPerSample(Hertz{value});
  } else {
    depth_.set(value, ramp);
  }
}

void Tremolo::process(StereoBlock block) {
  for (Frame& frame : block) {
    const auto dip = static_cast<float>(0.5 - 0.5 * std::cos(2 * std::numbers::pi * phase_));
    frame *= 1 - depth_.next() * dip;
    phase_ += step_ - std::floor(phase_);
  }
}

}  // namespace backline::dsp
