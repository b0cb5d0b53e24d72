#include "dsp/engine/block.hpp"

#include <array>
#include <utility>

#include "dsp/engine/peak.hpp"
#include "dsp/engine/timing.hpp"

namespace backline::dsp {
namespace {

constexpr float kBlownUp = 1e4F;  // +80 dBFS: no gain staging gets here

}  // namespace

Block::Block(const EffectType& type, const EffectSetup& setup)
    : effect_(makeEffect(type, setup)), rate_(setup.rate), rings_(type.tail == Tail::kRings), cost_(setup.rate) {}

void Block::set(size_t param, float value, Ramp ramp) { effect_->set(param, value, asleep_ ? Ramp{} : ramp); }

void Block::setBypassed(bool bypassed) {
  if (std::exchange(bypassed_, bypassed) == bypassed) {
    return;
  }
  engaged_.fadeTo(bypassed ? 0 : 1, rate_.frames(kCrossfade));
  wake();
  if (asleep_) {
    engaged_.finish();  // nothing would move it
  }
  setRingingOut(bypassed_ || left_);
}

void Block::setLeft(bool left) {
  if (std::exchange(left_, left) == left || bypassed_) {
    return;
  }
  if (asleep_) {
    wake();
    fadeInputIn();
  }
  setRingingOut(left_);
}

void Block::cutShort() {
  if (!std::exchange(cut_short_, true)) {
    tail_.fadeTo(0, rate_.frames(kCrossfade));
  }
}

void Block::finishFades() {
  engaged_.finish();
  waking_.finish();
}

void Block::sleep() {
  if (!std::exchange(asleep_, true)) {
    effect_->reset();
    finishFades();
    status_.store({}, std::memory_order_relaxed);
  }
}

void Block::wake() {
  if (bypassed_ || !std::exchange(asleep_, false)) {
    return;
  }
  tail_.jumpTo(1);
  if (!rings_) {  // the input of one that rings is faded in anyway
    fadeInputIn();
  }
}

void Block::fadeInputIn() {
  waking_.jumpTo(0);
  waking_.fadeTo(1, rate_.frames(kWakeFade));
}

void Block::setRingingOut(bool ringing_out) {
  effect_->setRingingOut(ringing_out);
  quiet_frames_ = 0;
  cut_short_ = false;
  if (ringing_out) {
    tail_.fadeTo(0, rate_.frames(kTailFade), rate_.frames(kLongestTail));
  } else {
    tail_.fadeTo(1, rate_.frames(kCrossfade));
  }
}

bool Block::process(StereoBlock audio, bool starved) {
  if (asleep_) {
    return true;
  }
  const bool fed = !starved && !engaged_.closed();
  std::array<Frame, kMaxBlockFrames> dry;
  std::copy(audio.begin(), audio.end(), dry.begin());

  if (rings_) {
    Fader(engaged_).apply(audio);  // a copy: the fader itself advances below
  }
  waking_.apply(audio);
  cost_.process(*effect_, audio);

  const float peak = peakOf(audio);
  if (!(peak < kBlownUp)) {
    std::copy_n(dry.begin(), audio.size(), audio.begin());
    recover();
    return false;
  }
  status_.store(effect_->status(), std::memory_order_relaxed);

  tail_.apply(audio);
  if (!engaged_.open()) {
    for (size_t index = 0; index < audio.size(); ++index) {
      const float engaged = engaged_.next();
      audio[index] = audio[index] * (rings_ ? 1 : engaged) + dry[index] * (1 - engaged);
    }
  }
  if (!fed) {
    sleepIfEnded(peak, audio.size());
  }
  return true;
}

void Block::recover() {
  sleep();
  if (!bypassed_ && !left_) {
    wake();
    engaged_.jumpTo(0);
    engaged_.fadeTo(1, rate_.frames(kCrossfade));
  }
}

void Block::sleepIfEnded(float peak, size_t frames) {
  quiet_frames_ = peak < kSilence ? quiet_frames_ + frames : 0;
  const bool unheard = tail_.closed() || (!rings_ && engaged_.closed());
  if (unheard || quiet_frames_ > rate_.frames({effect_->longestPause().value + kQuietTime.value})) {
    sleep();
  }
}

}  // namespace backline::dsp
