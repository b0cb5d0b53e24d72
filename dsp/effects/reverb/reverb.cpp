#include "dsp/effects/reverb/reverb.hpp"

namespace backline::dsp {
namespace {

/// Keeps thumps and rumble out of the tail, and leaves the low strings in it.
constexpr Hertz kReverbLowCut{70};

}  // namespace

constinit const EffectType Reverb::kType{.id = "reverb",
                                         .name = "Reverb",
                                         .category = Category::kReverb,
                                         .tail = Tail::kRings,
                                         .help = "Puts the guitar in a room or a hall.",
                                         .params = kParams,
                                         .construct = construct<Reverb>};

Reverb::Reverb(const EffectSetup& setup)
    : rate_(setup.rate),
      pre_delay_(kHopFrames, rate_.frames(milliseconds(kParams[kPreDelay].max)), rate_),
      low_cut_(kReverbLowCut, rate_),
      tank_(setup.values[kLines] == 0 ? kMostLines : kFewestLines, rate_) {}

void Reverb::set(size_t param, float value, Ramp ramp) {
  switch (static_cast<Knob>(param)) {
    case kDecay:
      room_.decay = Seconds{value};
      tank_.tune(room_, ramp);
      break;
    case kSize:
      room_.size_m = value;
      tank_.tune(room_, ramp);
      break;
    case kDamping:
      room_.damping = value;
      tank_.tune(room_, ramp);
      break;
    case kMix:
      mix_.setBehindDry(value, ramp);
      break;
    case kPreDelay:
      pre_delay_.setLag(milliseconds(value), ramp);
      break;
    case kTone:
      tone_.setCutoff(Hertz{value}, rate_, ramp);
      break;
    case kLines:
      break;
  }
}

void Reverb::process(StereoBlock block) {
  while (!block.empty()) {
    const StereoBlock run = takeRun(block, kHopFrames - played_);
    pre_delay_.write(run);
    mix_.process(run, std::span(tail_).subspan(played_));
    played_ += run.size();
    if (played_ == kHopFrames) {
      pre_delay_.read(tail_);
      low_cut_.process(tail_);
      tone_.process(tail_);
      tank_.process(tail_);
      played_ = 0;
    }
  }
}

void Reverb::reset() {
  pre_delay_.clear();
  low_cut_.clear();
  tone_.clear();
  tank_.clear();
  tail_ = {};
  played_ = 0;
}

Seconds Reverb::longestPause() const { return {pre_delay_.longestLag().value + tank_.longestPause().value}; }

}  // namespace backline::dsp
