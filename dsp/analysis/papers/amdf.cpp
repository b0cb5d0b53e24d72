#include "dsp/analysis/papers/amdf.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dsp/analysis/papers/parabola.hpp"
#include "dsp/analysis/papers/pedal_input.hpp"

namespace backline::dsp {
namespace {

/// The paper takes the very first minimum, which on a real string is as often a partial's. Here it must come within
/// this share of the function's mean of the deepest one.
constexpr float kNearDeepest = 0.15F;

/// The paper's "small threshold" on the mean absolute deviation, as a share of the mean: 17 cents.
constexpr double kAgreement = 0.01;

}  // namespace

AmdfPitch::AmdfPitch(SampleRate rate, PitchRange range)
    : input_(pedalInput(rate)),
      shortest_lag_(static_cast<size_t>(input_.rate().hz() / range.highest.value)),
      differences_(static_cast<size_t>(input_.rate().hz() / range.lowest.value) + 3),
      samples_(differences_.size()),
      buffer_size_(std::max(input_.rate().frames(kPedalBuffer), differences_.size())) {}

bool AmdfPitch::hear(float sample) {
  if (!input_.push(sample)) {
    return false;
  }
  const float newest = input_.output();
  samples_.push(newest);
  const std::span<const float> samples = samples_.samples();
  for (size_t lag = 0; lag < differences_.size(); ++lag) {
    differences_[lag] += std::abs(newest - samples[lag]);
  }
  if (++filled_ < buffer_size_) {
    return false;
  }

  const Pitch latest = firstMinimum();
  std::shift_right(buffers_hz_.begin(), buffers_hz_.end(), 1);
  buffers_hz_.front() = latest.frequency_hz;
  pitch_ = buffersAgree() ? latest : Pitch{};
  std::fill(differences_.begin(), differences_.end(), 0.0F);
  filled_ = 0;
  return true;
}

Pitch AmdfPitch::firstMinimum() const {
  const auto in_range = std::span(differences_).subspan(shortest_lag_);
  const float mean = std::accumulate(in_range.begin(), in_range.end(), 0.0F) / static_cast<float>(in_range.size());
  const float deep = *std::min_element(in_range.begin(), in_range.end()) + kNearDeepest * mean;
  for (size_t lag = shortest_lag_; lag + 1 < differences_.size(); ++lag) {
    const float here = differences_[lag];
    if (here < deep && here < differences_[lag - 1] && here <= differences_[lag + 1]) {
      const double period = static_cast<double>(lag) + vertexOffset(differences_[lag - 1], here, differences_[lag + 1]);
      return {input_.rate().hz() / period, std::max(0.0F, 1 - here / mean), true};
    }
  }
  return {};
}

bool AmdfPitch::buffersAgree() const {
  const auto count = static_cast<double>(buffers_hz_.size());
  const double mean = std::accumulate(buffers_hz_.begin(), buffers_hz_.end(), 0.0) / count;
  double deviation = 0;
  for (const double hz : buffers_hz_) {
    deviation += std::abs(hz - mean) / count;
  }
  return deviation < kAgreement * mean;
}

void AmdfPitch::reset() {
  input_.reset();
  samples_.reset();
  std::fill(differences_.begin(), differences_.end(), 0.0F);
  filled_ = 0;
  buffers_hz_ = {};
  pitch_ = {};
}

}  // namespace backline::dsp
