#include "dsp/effects/gate.hpp"

#include <cmath>
#include <numbers>

#include "dsp/blocks/one_pole.hpp"

namespace backline::dsp {
namespace {

/// About one cycle of the lowest string, so that the level does not ripple with the wave.
constexpr Seconds kGateWindow = milliseconds(10);

/// The gate is 90% open after four of these. Shorter ticks; longer blunts the pick.
constexpr Seconds kGateRounding = milliseconds(0.5);

constexpr float kRectifiedMeanOfSine = 2 / std::numbers::pi_v<float>;

/// A release is cut off at -80 dB, and a gain this near its goal has arrived.
constexpr float kNegligibleGain = 1e-4F;

}  // namespace

constinit const EffectType Gate::kType{.id = "gate",
                                       .name = "Gate",
                                       .category = Category::kDynamics,
                                       .tail = Tail::kNone,
                                       .help = "Silences hum and hiss between the notes.",
                                       .params = kParams,
                                       .construct = construct<Gate>};

Gate::Gate(const EffectSetup& setup)
    : rate_(setup.rate), level_(rate_.frames(kGateWindow)), rounding_(poleOf(kGateRounding, rate_)) {}

// No knob needs a ramp: they only decide when the gain moves, and it always moves smoothly.
void Gate::set(size_t param, float value, Ramp /*ramp*/) {
  switch (static_cast<Knob>(param)) {
    case kThreshold:
      opening_level_ = kRectifiedMeanOfSine * Decibels{value}.gain();
      break;
    case kRelease:
      release_ = Decibels{-60 / rate_.samples(milliseconds(value))}.gain();
      break;
    case kHold:
      hold_frames_ = rate_.frames(milliseconds(value));
      break;
    case kHysteresis:
      hysteresis_ = Decibels{-value}.gain();
      break;
  }
}

inline float Gate::nextEnvelope(float level) {
  if (level > (open_ ? opening_level_ * hysteresis_ : opening_level_)) {
    open_ = true;
    quiet_frames_ = 0;
    envelope_ = 1;
  } else if (open_) {
    open_ = ++quiet_frames_ < hold_frames_;
  } else {
    envelope_ = envelope_ > kNegligibleGain ? envelope_ * release_ : 0;
  }
  return envelope_;
}

inline float Gate::nextGain(float envelope) {
  if (gain_ == envelope) [[likely]] {
    return half_rounded_ = envelope;
  }
  half_rounded_ = envelope + (half_rounded_ - envelope) * rounding_;
  gain_ = half_rounded_ + (gain_ - half_rounded_) * rounding_;
  const bool at_rest = envelope == 0 || envelope == 1;
  if (at_rest && std::abs(gain_ - envelope) < kNegligibleGain) {
    gain_ = envelope;
  }
  return gain_;
}

void Gate::process(StereoBlock block) {
  for (Frame& frame : block) {
    const float level = level_.next(frame.peak());
    frame *= nextGain(nextEnvelope(level));
  }
}

void Gate::reset() {
  level_.clear();
  open_ = false;
  envelope_ = half_rounded_ = gain_ = 0;
}

}  // namespace backline::dsp
