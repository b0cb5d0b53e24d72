#include "dsp/effects/tremolo.hpp"

#include <cmath>

namespace backline::dsp {
namespace {

/// How much steeper than a sine's the edges get. More chops harder, but thumps at fast rates.
constexpr float kSteepestPulse = 10;

/// From 0 to 1 and back. A steepness of 1 gives a sine, and more squares it off with no corner that could click.
float pulse(Phase phase, float steepness) {
  const float sine = sineWave(phase);
  const float steep = sine * steepness;
  return 0.5F + 0.5F * steep / std::sqrt(1 - sine * sine + steep * steep);
}

}  // namespace

constinit const EffectType Tremolo::kType{.id = "tremolo",
                                          .name = "Tremolo",
                                          .category = Category::kModulation,
                                          .tail = Tail::kNone,
                                          .help = "Pulses the level.",
                                          .params = kParams,
                                          .construct = construct<Tremolo>};

void Tremolo::set(size_t param, float value, Ramp ramp) {
  switch (static_cast<Knob>(param)) {
    case kRate:
      lfo_.setSpeed(rate_.cyclesPerSample(Hertz{value}));
      break;
    case kDepth:
      depth_.set(value, ramp);
      break;
    case kShape:
      steepness_.set(std::pow(kSteepestPulse, value), ramp);
      break;
    case kSpread:
      spread_cycles_.set(value / 2, ramp);
      break;
    case kSync:  // the host sets the rate
      break;
  }
}

void Tremolo::process(StereoBlock block) {
  const Track<Phase> phase = lfo_.nextTrack(block.size());
  const Track<float> depth = nextTrack(depth_, block.size());
  const Track<float> steepness = nextTrack(steepness_, block.size());
  const Track<float> spread = nextTrack(spread_cycles_, block.size());
  for (size_t frame = 0; frame < block.size(); ++frame) {
    block[frame].left *= 1 - depth[frame] * pulse(phase[frame], steepness[frame]);
    block[frame].right *= 1 - depth[frame] * pulse(phase[frame] + phaseOf(spread[frame]), steepness[frame]);
  }
}

}  // namespace backline::dsp
