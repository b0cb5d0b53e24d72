#include "dsp/effects/chorus.hpp"

#include <numbers>

#include "dsp/blocks/glide.hpp"

namespace backline::dsp {
namespace {

struct ChorusVoice {
  Seconds lag;
  Phase phase;
};

/// The lags are unevenly spaced, so that the voices never line up into one deep comb.
constexpr std::array kChorusVoices{
    ChorusVoice{milliseconds(22.5), phaseOf(0)},
    ChorusVoice{milliseconds(24.4), phaseOf(1.0F / 3)},
    ChorusVoice{milliseconds(27.5), phaseOf(2.0F / 3)},
};
constexpr Seconds kWidestChorusSwing = milliseconds(2.5);
constexpr Seconds kLongestChorusLag{kChorusVoices.back().lag.value + kWidestChorusSwing.value};
constexpr float kChorusVoiceGain = std::numbers::inv_sqrt3_v<float>;  // unrelated voices add in power

}  // namespace

constinit const EffectType Chorus::kType{.id = "chorus",
                                         .name = "Chorus",
                                         .category = Category::kModulation,
                                         .tail = Tail::kNone,
                                         .help = "Thickens the sound with drifting copies of it.",
                                         .params = kParams,
                                         .construct = construct<Chorus>};

Chorus::Chorus(const EffectSetup& setup) : rate_(setup.rate), line_(kLongestChorusLag, rate_) {}

void Chorus::set(size_t param, float value, Ramp ramp) {
  switch (static_cast<Knob>(param)) {
    case kRate:
      lfo_.setSpeed(rate_.cyclesPerSample(Hertz{value}));
      break;
    case kDepth:
      glideTap(swing_frames_, value * static_cast<float>(rate_.samples(kWidestChorusSwing)), ramp, 1);
      break;
    case kMix:
      mix_.setEqualPower(value, ramp);
      break;
  }
}

// The sides drift in opposite directions and neither is inverted, so each alone and their sum are a whole chorus.
void Chorus::process(StereoBlock block) {
  const Track<Phase> phase = lfo_.nextTrack(block.size());
  const Track<float> swing = nextTrack(swing_frames_, block.size());
  line_.write(block);
  Track<Frame> lag;
  Track<Frame> late;
  Track<Frame> voices;
  for (const ChorusVoice& voice : kChorusVoices) {
    const auto centre = static_cast<float>(rate_.samples(voice.lag));
    for (size_t frame = 0; frame < block.size(); ++frame) {
      const float drift = swing[frame] * sineWave(phase[frame] + voice.phase);
      lag[frame] = {centre + drift, centre - drift};
    }
    line_.readWritten(lag, {late.data(), block.size()});
    for (size_t frame = 0; frame < block.size(); ++frame) {
      voices[frame] += late[frame] * kChorusVoiceGain;
    }
  }
  mix_.process(block, voices);
}

void Chorus::reset() {
  line_.clear();
  lfo_.restart();
}

}  // namespace backline::dsp
