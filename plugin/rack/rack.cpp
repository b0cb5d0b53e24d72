#include "plugin/rack/rack.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "base/error.hpp"
#include "dsp/blocks/track.hpp"
#include "dsp/core/denormals.hpp"
#include "dsp/core/within_reason.hpp"
#include "dsp/effect/values.hpp"
#include "dsp/engine/timing.hpp"

namespace backline::plugin {
namespace {

bool rebuilds(const dsp::Param& param) { return param.on_change == dsp::OnChange::kRebuild; }

/// Counts the rebuilding choices up by one. False when they have all come round.
bool nextCombination(std::span<const dsp::Param> params, std::span<double> values) {
  for (size_t param = params.size(); param-- > 0;) {
    if (rebuilds(params[param])) {
      if (++values[param] <= params[param].max) {
        return true;
      }
      values[param] = 0;
    }
  }
  return false;
}

}  // namespace

Rack::Rack(const dsp::EffectType& type) : type_(type), wanted_(type.params.size()), taken_(type.params.size()) {
  for (size_t param = 0; param < wanted_.size(); ++param) {
    wanted_[param] = static_cast<float>(type.params[param].initial);
  }
}

void Rack::prepare(dsp::SampleRate rate) {
  chosen_ = nullptr;
  variants_.clear();
  if (std::isnan(rate.hz()) || rate.hz() < dsp::kLowestRate.hz() || rate.hz() > dsp::kHighestRate.hz()) {
    throw Error(Fault::kUnsupported,
                "a sample rate of {} Hz leaves the sound unchanged; set the project to {} to {} Hz", rate.hz(),
                dsp::kLowestRate.hz(), dsp::kHighestRate.hz());
  }
  std::vector<double> values = dsp::defaultValues(type_);
  for (size_t param = 0; param < values.size(); ++param) {
    values[param] = rebuilds(type_.params[param]) ? 0 : values[param];
  }
  std::vector<std::unique_ptr<dsp::Block>> variants;
  do {
    variants.push_back(std::make_unique<dsp::Block>(type_, dsp::EffectSetup{rate, values}));
  } while (nextCombination(type_.params, values));
  variants_ = std::move(variants);
  knob_ramp_ = {rate.frames(dsp::kKnobRamp)};
  restart();
}

void Rack::set(size_t param, float value) {
  if (param >= wanted_.size() || std::isnan(value)) {
    return;
  }
  const dsp::Param& declared = type_.params[param];
  const auto held = static_cast<float>(std::clamp<double>(value, declared.min, declared.max));
  wanted_[param] = declared.kind == dsp::ParamKind::kNumber ? held : std::round(held);
}

void Rack::process(std::array<const float*, 2> input, std::array<float*, 2> output, size_t frames) {
  const dsp::FlushDenormals flush;
  if (!variants_.empty()) {
    takeKnobs();
  }
  dsp::Track<dsp::Frame> audio;
  for (size_t done = 0; done < frames; done += audio.size()) {
    const dsp::StereoBlock block = std::span(audio).first(std::min(audio.size(), frames - done));
    for (size_t frame = 0; frame < block.size(); ++frame) {
      block[frame] = {dsp::withinReason(input[0][done + frame]), dsp::withinReason(input[1][done + frame])};
    }
    if (chosen_ != nullptr) {
      play(block);
    }
    for (size_t frame = 0; frame < block.size(); ++frame) {
      output[0][done + frame] = block[frame].left;
      output[1][done + frame] = block[frame].right;
    }
  }
}

void Rack::takeKnobs() {
  const bool restarting = restarting_.exchange(false);
  if (restarting) {
    chosen_ = nullptr;
    for (const auto& variant : variants_) {
      variant->setBypassed(true);
      variant->sleep();
    }
  }
  for (size_t param = 0; param < taken_.size(); ++param) {
    const float value = wanted_[param];
    if (std::exchange(taken_[param], value) != value && chosen_ != nullptr && !rebuilds(type_.params[param])) {
      chosen_->set(param, value, knob_ramp_);
    }
  }
  if (dsp::Block& chosen = chosenVariant(); &chosen != chosen_) {
    if (chosen_ != nullptr) {
      chosen_->setBypassed(true);
    }
    chosen_ = &chosen;
    for (size_t param = 0; param < taken_.size(); ++param) {
      chosen.set(param, taken_[param], knob_ramp_);
    }
  }
  chosen_->setBypassed(bypassed_);
  if (restarting) {
    chosen_->finishFades();
  }
}

dsp::Block& Rack::chosenVariant() const {
  size_t index = 0;
  for (size_t param = 0; param < taken_.size(); ++param) {
    if (const dsp::Param& declared = type_.params[param]; rebuilds(declared)) {
      index = index * static_cast<size_t>(declared.max + 1) + static_cast<size_t>(taken_[param]);
    }
  }
  return *variants_[index];
}

// Variants that still ring out run beside the chosen one, so that their tails do not play it. Each passes the dry
// signal as a bypassed block does, and that must be heard only once.
void Rack::play(dsp::StereoBlock audio) {
  dsp::Track<dsp::Frame> dry;
  std::copy(audio.begin(), audio.end(), dry.begin());
  chosen_->process(audio, false);
  for (const auto& variant : variants_) {
    if (variant.get() != chosen_ && !variant->asleep()) {
      dsp::Track<dsp::Frame> leaving = dry;
      variant->process(std::span(leaving).first(audio.size()), false);
      for (size_t frame = 0; frame < audio.size(); ++frame) {
        audio[frame] += leaving[frame] - dry[frame];
      }
    }
  }
}

}  // namespace backline::plugin
