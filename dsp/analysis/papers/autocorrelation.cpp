#include "dsp/analysis/papers/autocorrelation.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/analysis/papers/parabola.hpp"
#include "dsp/analysis/signal/fir.hpp"
#include "dsp/core/within_reason.hpp"

namespace backline::dsp {
namespace {

constexpr SampleRate kArduinoRate{9615};
constexpr size_t kShortestArduinoLag = 6;

// Of the value at lag 0. The second is what the author used with normalisation, which lifts every peak.
constexpr double kTallPeak = 2.0 / 3;
constexpr double kTallNormalisedPeak = 0.8;

constexpr float kFaintestWindow = 1e-7F;  // its energy: -93 dBFS

std::vector<float> antiAliasTaps(double step) {
  return lowPassTaps(static_cast<size_t>(16 * step), 0.42 / std::max(step, 1.0), 50);
}

}  // namespace

AutocorrelationPitch::AutocorrelationPitch(SampleRate rate, Normalisation normalisation)
    : normalisation_(normalisation),
      step_(rate.hz() / kArduinoRate.hz()),
      taps_(antiAliasTaps(step_)),
      input_(taps_.size() + 1) {}

bool AutocorrelationPitch::hear(float sample) {
  input_.push(withinReason(sample));
  bool estimated = false;
  due_ -= 1;
  while (due_ <= 0) {
    const float now = dotProduct(taps_, input_.samples());
    const float before = dotProduct(taps_, input_.samples().subspan(1));
    estimated = take(std::lerp(now, before, static_cast<float>(-due_))) || estimated;
    due_ += step_;
  }
  return estimated;
}

bool AutocorrelationPitch::take(float sample) {
  window_.push(sample);
  ++filled_;
  const std::span<const float> window = window_.samples();
  for (size_t lag = 0; lag < std::min(filled_, products_.size()); ++lag) {
    products_[lag] += sample * window[lag];
  }
  if (filled_ < kWindow) {
    return false;
  }
  pitch_ = firstTallPeak();
  products_ = {};
  filled_ = 0;
  return true;
}

Pitch AutocorrelationPitch::firstTallPeak() const {
  if (products_[0] < kFaintestWindow) {
    return {};
  }
  const bool normalised = normalisation_ == Normalisation::kOn;
  const auto likeness = [&](size_t lag) {
    return products_[lag] / products_[0] * (normalised ? kWindow / static_cast<double>(kWindow - lag) : 1);
  };
  for (size_t lag = kShortestArduinoLag; lag <= kLongestLag; ++lag) {
    const double here = likeness(lag);
    if (here > (normalised ? kTallNormalisedPeak : kTallPeak) && here > likeness(lag - 1) &&
        here >= likeness(lag + 1)) {
      const double period = static_cast<double>(lag) + vertexOffset(likeness(lag - 1), here, likeness(lag + 1));
      return {kArduinoRate.hz() / period, std::min(here, 1.0), true};
    }
  }
  return {};
}

void AutocorrelationPitch::reset() {
  input_.reset();
  due_ = 0;
  filled_ = 0;
  products_ = {};
  pitch_ = {};
}

}  // namespace backline::dsp
