#include "dsp/analysis/period/difference.hpp"

#include <algorithm>
#include <array>

#include "dsp/analysis/signal/fir.hpp"

namespace backline::dsp {
namespace {

constexpr size_t kLagGroup = 16;
using LagGroup = std::array<float, kLagGroup>;

/// The least that a lag must have compared, as a share of itself. Less locks sooner, and on more false periods.
constexpr float kLeastOverlap = 0.5F;

}  // namespace

Difference::Difference(size_t longest_lag, size_t shortest_window)
    : lags_((longest_lag / kLagGroup + 1) * kLagGroup),
      shortest_window_(shortest_window),
      rows_(std::max(lags_, shortest_window) / kHop + 1),
      samples_(lags_ + kHop),
      energies_(lags_ + rows_ * kHop),
      products_(rows_ * lags_),
      curve_(lags_) {}

void Difference::advance(std::span<const float, kHop> hop, size_t age) {
  for (const float sample : hop) {
    samples_.push(sample);
    energies_.push(dotProduct(samples_.samples().first(kHop), samples_.samples()));
  }
  correlate();
  const size_t reach = age - std::min(age, 2 * kHop);
  known_lags_ = std::min({lags_, reach, static_cast<size_t>(static_cast<float>(age) / (1 + kLeastOverlap))});
  for (size_t lag = 0; lag < known_lags_; lag += kLagGroup) {
    compare(lag, age);
  }
}

void Difference::correlate() {
  newest_row_ = (newest_row_ + rows_ - 1) % rows_;
  const std::span<const float> samples = samples_.samples();
  for (size_t lag = 0; lag < lags_; ++lag) {
    float sum = 0;
    for (size_t index = 0; index < kHop; ++index) {
      sum += samples[index] * samples[index + lag];
    }
    products_[newest_row_ * lags_ + lag] = sum;
  }
}

void Difference::compare(size_t first_lag, size_t age) {
  LagGroup hops{};
  for (size_t lane = 0; lane < kLagGroup; ++lane) {
    const size_t lag = first_lag + lane;
    hops[lane] = static_cast<float>(std::min(std::max(lag, shortest_window_), age - lag)) / kHop;
  }
  const float longest = *std::max_element(hops.begin(), hops.end());
  const std::span<const float> energies = energies_.samples();
  LagGroup product{};
  LagGroup energy{};
  for (size_t row = 0; static_cast<float>(row) < longest; ++row) {
    const float* products = &products_[(newest_row_ + row) % rows_ * lags_ + first_lag];
    for (size_t lane = 0; lane < kLagGroup; ++lane) {
      const float weight = std::clamp(hops[lane] - static_cast<float>(row), 0.0F, 1.0F);
      product[lane] += weight * products[lane];
      energy[lane] += weight * (energies[row * kHop] + energies[row * kHop + first_lag + lane]);
    }
  }
  for (size_t lane = 0; lane < kLagGroup; ++lane) {
    curve_[first_lag + lane] = 1 - 2 * product[lane] / (energy[lane] + 1e-12F);
  }
}

void Difference::reset() {
  samples_.reset();
  energies_.reset();
  std::fill(products_.begin(), products_.end(), 0.0F);
  known_lags_ = 0;
}

}  // namespace backline::dsp
