#include "dsp/engine/output_guard.hpp"

#include "dsp/engine/peak.hpp"

namespace backline::dsp {
namespace {

constexpr Seconds kGuardHold = milliseconds(35);  // a period of the lowest bass note, so the gain does not ripple
constexpr double kRecoveryDbPerSecond = 60;
constexpr float kLeastGain = 1e-3F;  // one wild sample is clipped rather than silencing the rig for seconds

float finiteOrZero(float sample) { return std::isfinite(sample) ? sample : 0; }

}  // namespace

OutputGuard::OutputGuard(SampleRate rate)
    : hold_frames_(rate.frames(kGuardHold)), recovery_(Decibels{kRecoveryDbPerSecond / rate.hz()}.gain()) {}

void OutputGuard::process(StereoBlock audio) {
  if (gain_ == 1 && peakOf(audio) <= 1) {
    return;
  }
  for (Frame& frame : audio) {
    frame = {finiteOrZero(frame.left), finiteOrZero(frame.right)};
    if (held_ > 0) {
      --held_;
    } else {
      gain_ = std::min(gain_ * recovery_, 1.0F);
    }
    if (const float peak = frame.peak(); peak * gain_ > 1) {
      gain_ = std::max(1 / peak, kLeastGain);
      held_ = hold_frames_;
    }
    frame = {std::clamp(frame.left * gain_, -1.0F, 1.0F), std::clamp(frame.right * gain_, -1.0F, 1.0F)};
  }
}

}  // namespace backline::dsp
