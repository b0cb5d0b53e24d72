#include "dsp/effects/sustain/sustain.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/core/within_reason.hpp"
#include "dsp/effects/sustain/classic_engine.hpp"
#include "dsp/effects/sustain/partials_engine.hpp"

namespace backline::dsp {
namespace {

// An offset would pass for a sound that no voice can explain. Higher would turn the phase of a low B.
constexpr Hertz kSustainDcCutoff{2};

std::unique_ptr<sustain::Engine> makeSustainEngine(sustain::Hop hop, std::span<const double> values) {
  const auto onset_method = static_cast<OnsetMethod>(values[Sustain::kOnsetMethod]);
  const auto pitch_method = static_cast<PitchMethod>(values[Sustain::kPitchMethod]);
  if (values[Sustain::kEngine] == 0) {
    return std::make_unique<sustain::PartialsEngine>(hop, onset_method, pitch_method);
  }
  return std::make_unique<sustain::ClassicEngine>(hop, onset_method, pitch_method);
}

}  // namespace

constinit const EffectType Sustain::kType{.id = "sustain",
                                          .name = "Sustain",
                                          .category = Category::kSustain,
                                          .tail = Tail::kRings,
                                          .help = "Holds the note or chord that was played.",
                                          .params = kParams,
                                          .construct = construct<Sustain>};

Sustain::Sustain(const EffectSetup& setup)
    : hop_(setup.rate),
      engine_(makeSustainEngine(hop_, setup.values)),
      level_(hop_),
      dc_block_(kSustainDcCutoff, setup.rate) {}

void Sustain::set(size_t param, float value, Ramp ramp) {
  switch (param) {
    case kMode:
      settings_.mode = static_cast<sustain::Mode>(value);
      break;
    case kHold:
      rules_.setDown(value != 0);
      break;
    case kLayers:
      settings_.layers = static_cast<size_t>(std::lround(value));
      break;
    case kSensitivity:
      settings_.sensitivity = value;
      break;
    case kLevel:
      settings_.level = Decibels{value}.gain();
      break;
    case kDry:
      dry_.set(value, ramp);
      break;
    case kRise:
      settings_.rise = milliseconds(value);
      break;
    case kRelease:
      settings_.release = milliseconds(value);
      break;
    case kDecay:
      settings_.decay = {value};
      break;
    case kGlide:
      settings_.glide = milliseconds(value);
      break;
    case kMovement:
      settings_.movement = value;
      break;
    case kHandMute:
      settings_.hand_mute = value != 0;
      break;
    default:  // the rest are read by the constructor
      break;
  }
  engine_->configure(settings_);
}

void Sustain::process(StereoBlock block) {
  for (Frame& frame : block) {
    heard_[filled_] = Frame::both(withinReason(frame.mid()));
    frame = frame * dry_.next() + Frame::both(held_[filled_]);
    if (++filled_ == hop_.frames()) {
      finishHop();
    }
  }
}

void Sustain::finishHop() {
  const StereoBlock heard = std::span(heard_).first(filled_);
  dc_block_.process(heard);
  std::transform(heard.begin(), heard.end(), input_.begin(), [](Frame frame) { return frame.left; });

  const std::span<const float> input = std::span(input_).first(filled_);
  const std::span<float> held = std::span(held_).first(filled_);
  std::fill(held.begin(), held.end(), 0.0F);
  level_.hear(input);
  const sustain::Orders orders = rules_.next(hop_, settings_, engine_->hasRoom(), level_.muted());
  if (engine_->advance({input, level_, orders, dry_.value()}, held)) {
    rules_.caught();
  }
  filled_ = 0;
}

void Sustain::reset() {
  engine_->reset();
  rules_.reset();
  level_ = sustain::InputLevel(hop_);
  dc_block_.clear();
  held_.fill(0);
  filled_ = 0;
}

}  // namespace backline::dsp
