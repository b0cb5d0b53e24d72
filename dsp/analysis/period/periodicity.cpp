#include "dsp/analysis/period/periodicity.hpp"

#include <cmath>

namespace backline::dsp {
namespace {

constexpr Band::Corners kDarkView{.low = {{{20}, {200}}}, .high = {{{800}, {1600}}}};
constexpr Band::Corners kBrightView{.low = {{{300}, {400}}}, .high = {{{2500}, {8000}}}};
constexpr Hertz kAllBrightAbove{300};
constexpr Hertz kAllDarkBelow{100};

/// Longer is steadier in noise; shorter follows a hammer-on sooner.
constexpr Seconds kSettledWindow = milliseconds(16);

/// A note at the edge of the range may be a quarter tone out of tune.
constexpr double kRangeMargin = 1.03;

/// A dip falls below the first of these, and counts only once the curve has been above the second since the last dip.
constexpr float kShallowestDip = 0.55F;
constexpr float kRidge = 0.7F;

/// The quartic through five points of a curve. At the top of the range a period is six samples, where a parabola
/// misses a dip's depth by enough to lose the octave.
class Quartic {
 public:
  static constexpr size_t kReach = 2;

  Quartic(std::span<const float> curve, size_t centre)
      : c0_(curve[centre]),
        odd_((curve[centre + 1] - curve[centre - 1]) / 2),
        even_((curve[centre + 1] + curve[centre - 1]) / 2 - c0_),
        c3_(((curve[centre + 2] - curve[centre - 2]) / 2 - 2 * odd_) * (1.0F / 6)),
        c4_(((curve[centre + 2] + curve[centre - 2]) / 2 - c0_ - 4 * even_) * (1.0F / 12)) {}

  [[nodiscard]] float at(float x) const { return c0_ + x * (odd_ - c3_ + x * (even_ - c4_ + x * (c3_ + x * c4_))); }

  /// One step of Newton's method from the parabola's lowest point. The centre must be a local minimum.
  [[nodiscard]] float bottom() const {
    const float x = -odd_ / (2 * even_);
    const float slope = odd_ - c3_ + x * (2 * (even_ - c4_) + x * (3 * c3_ + x * 4 * c4_));
    const float bend = 2 * (even_ - c4_) + x * (6 * c3_ + x * 12 * c4_);
    return bend > even_ ? std::clamp(x - slope / bend, -1.0F, 1.0F) : x;
  }

 private:
  float c0_;
  float odd_;
  float even_;
  float c3_;
  float c4_;
};

std::vector<float> brightnessByLag(SampleRate rate) {
  const double bright_lag = rate.hz() / kAllBrightAbove.value;
  const double dark_lag = rate.hz() / kAllDarkBelow.value;
  std::vector<float> shares(static_cast<size_t>(dark_lag));
  for (size_t lag = 0; lag < shares.size(); ++lag) {
    shares[lag] = static_cast<float>(std::min(1.0, (dark_lag - static_cast<double>(lag)) / (dark_lag - bright_lag)));
  }
  return shares;
}

}  // namespace

Periodicity::Periodicity(SampleRate rate, PitchRange range)
    : shortest_lag_(static_cast<float>(rate.hz() / range.highest.value / kRangeMargin)),
      longest_lag_(static_cast<float>(rate.hz() / range.lowest.value * kRangeMargin)),
      brightness_(brightnessByLag(rate)),
      dark_band_(kDarkView, rate),
      bright_band_(kBrightView, rate),
      dark_(static_cast<size_t>(longest_lag_) + Quartic::kReach + 1, rate.frames(kSettledWindow)),
      bright_(brightness_.size() + Quartic::kReach, rate.frames(kSettledWindow)),
      blend_(static_cast<size_t>(longest_lag_) + Quartic::kReach + 2) {}

void Periodicity::advance(const Hop& hop, size_t age) {
  Hop dark_hop{};
  Hop bright_hop{};
  for (size_t index = 0; index < hop.size(); ++index) {
    dark_hop[index] = dark_band_.next(hop[index]);
    bright_hop[index] = bright_band_.next(hop[index]);
  }
  dark_.advance(dark_hop, age);
  bright_.advance(bright_hop, age);

  const std::span<const float> dark = dark_.curve();
  const std::span<const float> bright = bright_.curve();
  const size_t lags = std::min(dark.size(), blend_.size());
  std::copy_n(dark.begin(), lags, blend_.begin());
  for (size_t lag = 0; lag < std::min(lags, brightness_.size()); ++lag) {
    blend_[lag] += brightness_[lag] * (bright[lag] - dark[lag]);
  }
  findDips(std::span(blend_).first(lags));
}

void Periodicity::findDips(std::span<const float> curve) {
  dip_count_ = 0;
  auto next = curve.begin();
  while (dip_count_ < dips_.size()) {
    const auto ridge = std::find_if(next, curve.end(), [](float value) { return value > kRidge; });
    const auto valley = std::find_if(ridge, curve.end(), [](float value) { return value < kShallowestDip; });
    next = std::find_if(valley, curve.end(), [](float value) { return value > kRidge; });
    const auto lag = static_cast<size_t>(std::min_element(valley, next) - curve.begin());
    if (lag + Quartic::kReach >= curve.size()) {
      return;
    }
    if (static_cast<float>(lag + 1) > shortest_lag_) {
      dips_[dip_count_] = dipAt(lag);
      dip_count_ += dips_[dip_count_].lag >= shortest_lag_ ? 1 : 0;
    }
  }
}

Dip Periodicity::dipAt(size_t lag) const {
  const float offset = Quartic(blend_, lag).bottom();
  const auto misfit_in = [&](const Difference& view) { return std::max(0.0F, Quartic(view.curve(), lag).at(offset)); };
  const bool blended = lag < brightness_.size();
  const float dark_misfit = misfit_in(dark_);
  return {.lag = static_cast<float>(lag) + offset,
          .brightness = blended ? brightness_[lag] : 0,
          .dark_misfit = dark_misfit,
          .bright_misfit = blended ? misfit_in(bright_) : dark_misfit,
          .dark_depth = dark_.curve()[lag / 2] - dark_misfit};
}

const Dip* Periodicity::dipNear(float lag, float tolerance) const {
  const Dip* best = nullptr;
  for (const Dip& dip : dips()) {
    if (std::abs(dip.lag - lag) <= tolerance && (best == nullptr || dip.misfit() < best->misfit())) {
      best = &dip;
    }
  }
  return best;
}

void Periodicity::reset() {
  dark_band_.reset();
  bright_band_.reset();
  dark_.reset();
  bright_.reset();
  dip_count_ = 0;
}

}  // namespace backline::dsp
