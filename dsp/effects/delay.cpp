#include "dsp/effects/delay.hpp"

#include <algorithm>
#include <cmath>

namespace backline::dsp {
namespace {

/// Stops an offset from building up in the loop, and costs a low E only 0.02 dB a repeat.
constexpr Hertz kEchoDcCutoff{5};

/// When the delay is left, feedback up to the first is untouched, and from the second it dies in kEndlessEchoDecay.
constexpr float kOrdinaryFeedback = 0.85F;
constexpr float kEndlessFeedback = 0.95F;
constexpr Seconds kEndlessEchoDecay{6};  // to -60 dB
constexpr Seconds kRingOutGlide{0.25};

}  // namespace

constinit const EffectType Delay::kType{.id = "delay",
                                        .name = "Delay",
                                        .category = Category::kDelay,
                                        .tail = Tail::kRings,
                                        .help = "Repeats what you play.",
                                        .params = kParams,
                                        .construct = construct<Delay>};

Delay::Delay(const EffectSetup& setup)
    : rate_(setup.rate),
      line_(1, rate_.frames(milliseconds(kParams[kTime].max)), rate_),
      dc_block_(kEchoDcCutoff, rate_),
      limiter_(rate_) {}

void Delay::set(size_t param, float value, Ramp ramp) {
  switch (static_cast<Knob>(param)) {
    case kTime:
      time_ = milliseconds(value);
      line_.setLag(time_, ramp);
      break;
    case kFeedback:
      feedback_knob_ = value;
      feedback_.set(wantedFeedback(), ramp);
      break;
    case kMix:
      mix_.setBehindDry(value, ramp);
      break;
    case kTone:
      tone_.setCutoff(Hertz{value}, rate_, ramp);
      break;
    case kPingPong:
      ping_pong_.set(value, ramp);
      break;
    case kSync:  // the host sets the time
      break;
  }
}

void Delay::process(StereoBlock block) {
  Track<Frame> echoes;
  while (!block.empty()) {
    const StereoBlock run = takeRun(block, line_.longestRun());
    const StereoBlock echo(echoes.data(), run.size());
    line_.read(echo);
    tone_.process(echo);
    feed(run, echo);
    mix_.process(run, echo);
  }
}

void Delay::feed(std::span<const Frame> input, std::span<const Frame> echo) {
  Track<Frame> repeats;
  const StereoBlock again(repeats.data(), input.size());
  amplify(echo, feedback_, again);
  dc_block_.process(again);
  limiter_.process(again);
  const Track<float> ping_pong = nextTrack(ping_pong_, input.size());
  for (size_t frame = 0; frame < input.size(); ++frame) {
    const Frame crossed{input[frame].mid() + again[frame].right, again[frame].left};
    again[frame] = blend(input[frame] + again[frame], crossed, ping_pong[frame]);
  }
  line_.write(again);
}

void Delay::reset() {
  line_.clear();
  tone_.clear();
  dc_block_.clear();
  limiter_.clear();
}

void Delay::setRingingOut(bool ringing_out) {
  if (ringing_out != ringing_out_) {
    ringing_out_ = ringing_out;
    feedback_.set(wantedFeedback(), {rate_.frames(kRingOutGlide)});
  }
}

float Delay::wantedFeedback() const {
  if (!ringing_out_ || feedback_knob_ <= kOrdinaryFeedback) {
    return feedback_knob_;
  }
  const float dying = std::min(kOrdinaryFeedback, Decibels{-60 * time_.value / kEndlessEchoDecay.value}.gain());
  const float endless = std::min(1.0F, (feedback_knob_ - kOrdinaryFeedback) / (kEndlessFeedback - kOrdinaryFeedback));
  return std::lerp(kOrdinaryFeedback, dying, endless);
}

}  // namespace backline::dsp
