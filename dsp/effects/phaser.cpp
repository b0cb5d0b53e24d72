#include "dsp/effects/phaser.hpp"

#include <cmath>

#include "dsp/blocks/biquad.hpp"
#include "dsp/blocks/octaves.hpp"

namespace backline::dsp {
namespace {

constexpr float kWidestSweepOctaves = 2;

}  // namespace

constinit const EffectType Phaser::kType{.id = "phaser",
                                         .name = "Phaser",
                                         .category = Category::kModulation,
                                         .tail = Tail::kNone,
                                         .help = "Sweeps a few notches through the sound, for a slow swirl or a throb.",
                                         .params = kParams,
                                         .construct = construct<Phaser>};

Phaser::Phaser(const EffectSetup& setup)
    : rate_(setup.rate),
      shift_(std::array{&Phaser::shift<4>, &Phaser::shift<6>, &Phaser::shift<8>, &Phaser::shift<kMostStages>}.at(
          static_cast<size_t>(setup.values[kStages]))) {}

void Phaser::set(size_t param, float value, Ramp ramp) {
  switch (static_cast<Knob>(param)) {
    case kRate:
      lfo_.setSpeed(rate_.cyclesPerSample(Hertz{value}));
      break;
    case kDepth:
      depth_octaves_.set(value * kWidestSweepOctaves, ramp);
      break;
    case kCentre:
      centre_octaves_.set(static_cast<float>(std::log2(rate_.cyclesPerSample(Hertz{value}))), ramp);
      break;
    case kFeedback:
      feedback_.set(value, ramp);
      break;
    case kStages:
      break;
    case kSpread:
      spread_cycles_.set(value / 2, ramp);
      break;
    case kMix:
      mix_.setEqualPower(value, ramp);
      break;
  }
}

void Phaser::process(StereoBlock block) {
  Track<Frame> wet;
  (this->*shift_)(block, {wet.data(), block.size()});
  mix_.process(block, wet);
}

void Phaser::sweep(StereoBlock coefficients) {
  const Track<Phase> phase = lfo_.nextTrack(coefficients.size());
  const Track<float> depth = nextTrack(depth_octaves_, coefficients.size());
  const Track<float> centre = nextTrack(centre_octaves_, coefficients.size());
  const Track<float> spread = nextTrack(spread_cycles_, coefficients.size());
  for (size_t frame = 0; frame < coefficients.size(); ++frame) {
    const auto coefficient_at = [&](Phase side) {
      const float corner = Corner::ofCycles(fastExp2(centre[frame] + depth[frame] * sineWave(side))).warped;
      return (corner - 1) / (corner + 1);
    };
    coefficients[frame] = {coefficient_at(phase[frame]), coefficient_at(phase[frame] + phaseOf(spread[frame]))};
  }
}

template <size_t kCount>
void Phaser::shift(std::span<const Frame> input, StereoBlock wet) {
  Track<Frame> coefficient;
  sweep({coefficient.data(), input.size()});
  const Track<float> feedback = nextTrack(feedback_, input.size());
  std::array<Frame, kMostStages> stages = stages_;  // copies stay in registers
  Frame shifted = shifted_;
  for (size_t frame = 0; frame < input.size(); ++frame) {
    const float input_gain = std::sqrt(1 - feedback[frame] * feedback[frame]);  // undoes the loop's gain in power
    shifted = input[frame] * input_gain + shifted * feedback[frame];
    for (size_t stage = 0; stage < kCount; ++stage) {
      const Frame output = shifted * coefficient[frame] + stages[stage];
      stages[stage] = shifted - output * coefficient[frame];
      shifted = output;
    }
    wet[frame] = shifted;
  }
  stages_ = stages;
  shifted_ = shifted;
}

void Phaser::reset() {
  stages_ = {};
  shifted_ = {};
  lfo_.restart();
}

}  // namespace backline::dsp
