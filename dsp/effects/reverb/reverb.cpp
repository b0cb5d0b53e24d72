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
      pre_delay_(milliseconds(kParams[kPreDelay].max), rate_),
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
  for (Frame& frame : block) {
    const Frame send = tone_.next(low_cut_.next(pre_delay_.next()));
    pre_delay_.write(frame);
    heard_.left[filled_] = send.left;
    heard_.right[filled_] = send.right;
    frame = mix_.next(frame, {answer_.left[filled_], answer_.right[filled_]});
    if (++filled_ == kHopFrames) {
      tank_.process(heard_, answer_);
      filled_ = 0;
    }
  }
}

void Reverb::reset() {
  pre_delay_.clear();
  low_cut_.clear();
  tone_.clear();
  tank_.clear();
  answer_ = {};
  filled_ = 0;
}

Seconds Reverb::longestPause() const { return {pre_delay_.longestLag().value + tank_.longestPause().value}; }

}  // namespace backline::dsp
