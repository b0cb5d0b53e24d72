#include "dsp/effects/amp/amp.hpp"

#include "dsp/blocks/level.hpp"
#include "dsp/blocks/track.hpp"
#include "dsp/nam/model.hpp"

namespace backline::dsp {
namespace {

constexpr Hertz kAmpBass{150};
constexpr Hertz kAmpMiddle{650};
constexpr Hertz kAmpTreble{2500};
constexpr float kAmpMiddleQ = 0.7F;  // about two octaves, which fills the gap between the shelves

}  // namespace

constinit const EffectType Amp::kType{.id = "amp",
                                      .name = "Amp",
                                      .category = Category::kAmp,
                                      .tail = Tail::kNone,
                                      .help = "Plays a Neural Amp Modeler capture.",
                                      .params = kParams,
                                      .construct = construct<Amp>};

Amp::Amp(const EffectSetup& setup) : rate_(setup.rate) {
  if (const auto* capture = dynamic_cast<const nam::Capture*>(setup.asset.get())) {
    player_.emplace(capture->atSize(static_cast<float>(setup.values[kSize])), rate_, setup.values[kRaw] != 0);
  }
}

void Amp::set(size_t param, float value, Ramp ramp) {
  const Decibels boost{value};
  switch (static_cast<Knob>(param)) {
    case kGain:
      gain_.set(boost.gain(), ramp);
      break;
    case kBass:
      bass_.set(BiquadShape::lowShelf(Corner::at(kAmpBass, rate_), boost), ramp);
      break;
    case kMiddle:
      middle_.set(BiquadShape::bell(Corner::at(kAmpMiddle, rate_), kAmpMiddleQ, boost), ramp);
      break;
    case kTreble:
      treble_.set(BiquadShape::highShelf(Corner::at(kAmpTreble, rate_), boost), ramp);
      break;
    case kLevel:
      glideLevel(level_, boost, ramp);
      break;
    case kModel:
    case kSize:
    case kRaw:
      break;
  }
}

void Amp::process(StereoBlock block) {
  if (player_) {
    amplify(block, gain_, block);
    player_->process(block);
  }
  bass_.process(block);
  middle_.process(block);
  treble_.process(block);
  amplify(block, level_, block);
}

void Amp::reset() {
  if (player_) {
    player_->reset();
  }
  bass_.clear();
  middle_.clear();
  treble_.clear();
}

}  // namespace backline::dsp
