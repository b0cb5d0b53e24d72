#include "dsp/effects/synth/oscillator.hpp"

#include <cmath>
#include <cstddef>
#include <vector>

#include "dsp/analysis/signal/fir.hpp"

namespace backline::dsp::synth {
namespace {

// The low-pass is flat to 0.35 of the rate and 80 dB down from 0.55, so what aliases lands above 0.45: beyond hearing
// at 44.1 kHz. A longer reach would be flat further up, and cost more on high notes.
constexpr size_t kStepReachFrames = 12;
constexpr double kStepCutoff = 0.45;
constexpr double kStepStopBandDb = 80;

/// Straight lines between this many points a frame are true to -90 dB.
constexpr size_t kStepPointsAFrame = 128;

constexpr Phase kHalfCycle = 1U << 31U;
constexpr Phase kQuarterCycle = 1U << 30U;

// To the RMS level of the sine.
constexpr float kSawGain = 1.2247449F;
constexpr float kSquareGain = 0.70710678F;

/// How far the low-passed unit step is from 1, at each point after its middle. Before the middle it mirrors this.
std::vector<float> stepShortfall() {
  constexpr size_t kPoints = kStepReachFrames * kStepPointsAFrame;
  const std::vector<float> taps = lowPassTaps(2 * kPoints, kStepCutoff / kStepPointsAFrame, kStepStopBandDb);
  std::vector<float> shortfall(kPoints + 1);
  double sum = 0;
  for (size_t point = kPoints; point-- > 0;) {
    sum += taps[kPoints + point];
    shortfall[point] = static_cast<float>(sum);
  }
  return shortfall;
}

}  // namespace

Oscillator::Oscillator() {
  static const std::vector<float> shared = stepShortfall();
  step_shortfall_ = shared;
}

void Oscillator::setWave(Wave wave, Ramp ramp) {
  for (size_t index = 0; index < shares_.size(); ++index) {
    shares_[index].set(static_cast<Wave>(index) == wave ? 1 : 0, ramp);
  }
}

// All three waves have their fundamental in the same phase, so a change from one to another does not dip.
float Oscillator::next(float cycles_per_frame) {
  auto& [saw_share, square_share, sine_share] = shares_;
  const float square_gain = kSquareGain * square_share.next();
  const float saw_gain = kSawGain * saw_share.next() + square_gain;  // a square is the difference of two saws
  const float sine_gain = sine_share.next();
  const float period_frames = 1 / cycles_per_frame;

  float sample = sine_gain * sineWave(phase_ + kQuarterCycle);
  if (saw_gain != 0) {
    sample += saw_gain * saw(phase_, period_frames);
  }
  if (square_gain != 0) {
    sample -= square_gain * saw(phase_ + kHalfCycle, period_frames);
  }
  phase_ += phaseOf(cycles_per_frame);
  return sample;
}

void Oscillator::rest() {
  for (Smoothed& share : shares_) {
    share.next();
  }
  phase_ = 0;
}

/// Jumps up to 1 at the start of the cycle, and falls to -1.
float Oscillator::saw(Phase phase, float period_frames) const {
  const float cycles = static_cast<float>(phase) * 0x1p-32F;
  const float since_jump = cycles * period_frames;
  return 1 - 2 * (cycles + rounding(since_jump, period_frames) - rounding(period_frames - since_jump, period_frames));
}

/// The shortfall of the nearest jump on one side, and of those beyond it that are still within reach.
float Oscillator::rounding(float frames_from_jump, float period_frames) const {
  float sum = 0;
  float frames = frames_from_jump;
  while (frames < kStepReachFrames) {
    const float place = frames * kStepPointsAFrame;
    const auto point = static_cast<int>(place);
    const float* pair = &step_shortfall_[point];
    sum += pair[0] + (pair[1] - pair[0]) * (place - static_cast<float>(point));
    frames += period_frames;
  }
  return sum;
}

}  // namespace backline::dsp::synth
