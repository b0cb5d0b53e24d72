#include "dsp/effects/amp/rate_bridge.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/analysis/signal/fir.hpp"
#include "dsp/core/frame.hpp"

namespace backline::dsp {
namespace {

/// Each filter's length, in frames of the lower rate, and so the delay of the two together. At 44.1 kHz this is flat
/// to 16 kHz, and what folds back lands above that. Longer would widen the band and add to the player's latency.
constexpr double kBridgeFrames = 16;
constexpr double kBridgeStopBandDb = 70;

/// Tabulated positions between two samples. A straight line between neighbours errs by less than -90 dB.
constexpr size_t kBridgePhases = 256;

}  // namespace

RateBridge::Interpolator::Interpolator(SampleRate source, SampleRate lower)
    : taps_(static_cast<size_t>(std::ceil(kBridgeFrames * source.hz() / lower.hz()))), history_(taps_) {
  const double cutoff = 0.5 * lower.hz() / source.hz() / kBridgePhases;
  const std::vector<float> fine = lowPassTaps(taps_ * kBridgePhases + 1, cutoff, kBridgeStopBandDb);
  for (size_t phase = 0; phase <= kBridgePhases; ++phase) {
    for (size_t age = 0; age < taps_; ++age) {
      phases_.push_back(fine[age * kBridgePhases + phase] * kBridgePhases);
    }
  }
}

float RateBridge::Interpolator::read(float ahead) const {
  const float position = ahead * kBridgePhases;
  const size_t phase = std::min(static_cast<size_t>(position), kBridgePhases - 1);
  const float early = dotProduct(history_.samples(), std::span(phases_).subspan(phase * taps_));
  const float late = dotProduct(history_.samples(), std::span(phases_).subspan((phase + 1) * taps_));
  return early + (late - early) * (position - static_cast<float>(phase));
}

RateBridge::RateBridge(SampleRate outer, SampleRate inner)
    : outer_hz_(std::llround(outer.hz())),
      inner_hz_(std::llround(inner.hz())),
      entry_(outer, SampleRate(std::min(outer.hz(), inner.hz()))),
      exit_(inner, SampleRate(std::min(outer.hz(), inner.hz()))),
      inner_(kMaxBlockFrames * static_cast<size_t>(inner_hz_) / static_cast<size_t>(outer_hz_) + 1),
      latency_{(entry_.lagFrames() - 1) / outer.hz() + exit_.lagFrames() / inner.hz()} {}

std::span<float> RateBridge::enter(std::span<const float> block) {
  const float frames_a_tick = 1 / static_cast<float>(inner_hz_);
  size_t count = 0;
  for (const float sample : block) {
    entry_.push(sample);
    for (entry_ticks_ += inner_hz_; entry_ticks_ >= outer_hz_;) {
      entry_ticks_ -= outer_hz_;
      inner_[count++] = entry_.read(static_cast<float>(inner_hz_ - entry_ticks_) * frames_a_tick);
    }
  }
  return std::span(inner_).first(count);
}

void RateBridge::leave(std::span<float> block) {
  const float frames_a_tick = 1 / static_cast<float>(outer_hz_);
  size_t count = 0;
  for (float& sample : block) {
    for (exit_ticks_ += inner_hz_; exit_ticks_ >= outer_hz_; exit_ticks_ -= outer_hz_) {
      exit_.push(inner_[count++]);
    }
    sample = exit_.read(static_cast<float>(exit_ticks_) * frames_a_tick);
  }
}

void RateBridge::reset() {
  entry_.reset();
  exit_.reset();
  entry_ticks_ = 0;
  exit_ticks_ = 0;
}

}  // namespace backline::dsp
