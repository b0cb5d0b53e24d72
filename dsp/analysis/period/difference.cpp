#include "dsp/analysis/period/difference.hpp"

#include <algorithm>

#include "dsp/analysis/period/difference_kernel.hpp"

namespace backline::dsp {
namespace {

/// The least that a lag must have compared, as a share of itself. Less locks sooner, and on more false periods.
constexpr float kLeastOverlap = 0.4F;

/// A young note's window is this share of its age, so that the noise of the pick soon drops out of it.
constexpr float kWindowGrowth = 0.2F;
constexpr float kFirstWindow = 2 * kHopSamples;

size_t wholeGroups(size_t lags) { return (lags + kLagGroup - 1) / kLagGroup * kLagGroup; }

}  // namespace

Difference::Difference(size_t longest_lag, size_t settled_window)
    : settled_window_(settled_window),
      curve_(wholeGroups(longest_lag + 1)),
      rows_(std::max(curve_.size(), settled_window) / kHopSamples + 1),
      products_(rows_.size() * curve_.size()),
      samples_(curve_.size() + kHopSamples),
      energies_(curve_.size() + rows_.size() * kHopSamples) {
  for (size_t row = 0; row < rows_.size(); ++row) {
    rows_[row] = &products_[row * curve_.size()];
  }
}

void Difference::advance(const Hop& hop, size_t age) {
  remember(hop);
  std::rotate(rows_.begin(), rows_.end() - 1, rows_.end());
  correlateHop(samples_.samples(), {rows_.front(), curve_.size()});

  const auto reach = static_cast<float>(age);
  const float longest_lag = std::clamp(reach - kHopSamples, 0.0F, reach / (1 + kLeastOverlap));
  known_lags_ = std::min(curve_.size(), static_cast<size_t>(longest_lag));
  const float window = std::clamp(kWindowGrowth * reach, kFirstWindow, static_cast<float>(settled_window_));
  compareWindows({rows_, energies_.samples()}, window, reach, std::span(curve_).first(wholeGroups(known_lags_)));
}

void Difference::remember(const Hop& hop) {
  // A hop's worth that ends inside this hop is its head and the last hop's tail. Nothing is ever subtracted, so a soft
  // note after a loud one keeps its precision.
  const std::span<const float> before = samples_.samples();
  Hop tails{};
  for (size_t length = 1; length < kHopSamples; ++length) {
    tails[length] = tails[length - 1] + before[length - 1] * before[length - 1];
  }
  Hop energies{};
  float head = 0;
  for (size_t index = 0; index < kHopSamples; ++index) {
    head += hop[index] * hop[index];
    energies[index] = head + tails[kHopSamples - 1 - index];
  }
  samples_.push(hop);
  energies_.push(energies);
}

void Difference::reset() {
  samples_.reset();
  energies_.reset();
  std::fill(products_.begin(), products_.end(), 0.0F);
  known_lags_ = 0;
}

}  // namespace backline::dsp
