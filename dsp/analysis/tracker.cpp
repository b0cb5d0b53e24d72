#include "dsp/analysis/tracker.hpp"

#include <algorithm>

namespace backline::dsp {
namespace {

constexpr SampleRate kWorkingRate{12000};
constexpr Seconds kShortestWindow = milliseconds(12);
constexpr Seconds kLevelMemory = milliseconds(40);
constexpr float kQuietestAttack = 1e-6F;  // energy in a hop
constexpr float kDipTolerance = 0.12F;    // how much shallower than the deepest dip the first one may be
constexpr float kVoicedDip = 0.25F;

}  // namespace

Tracker::Tracker(SampleRate rate, PitchRange range)
    : decimator_(rate, kWorkingRate),
      range_(range),
      difference_(decimator_.rate().frames(Seconds{1.03 / range.lowest.value}),
                  decimator_.rate().frames(kShortestWindow)),
      levels_(decimator_.rate().frames(kLevelMemory) / Difference::kHop) {}

Tracker::News Tracker::collect() {
  hop_[filled_] = decimator_.output();
  if (++filled_ < hop_.size()) {
    return {};
  }
  filled_ = 0;
  const bool onset = attacked();
  if (onset) {
    age_ = 0;
    onset_ = {OnsetKind::kAttack, hop_.size() * decimator_.factor()};
  }
  age_ += hop_.size();
  difference_.advance(hop_, age_);
  pitch_ = estimate();
  return {.estimate = true, .onset = onset};
}

bool Tracker::attacked() {
  const float level = dotProduct(hop_, hop_);
  const std::span<const float> before = levels_.samples().subspan(2);
  const float loudest = std::max(kQuietestAttack, *std::max_element(before.begin(), before.end()));
  levels_.push(level);
  return level > loudest * (4 - 2.5 * sensitivity_) && age_ > decimator_.rate().frames(kLevelMemory);
}

Pitch Tracker::estimate() const {
  const std::span<const float> curve = difference_.curve();
  const auto first = std::find_if(curve.begin(), curve.end(), [](float value) { return value > 1; });
  if (first == curve.end()) {
    return {};
  }
  const float limit = std::min(kVoicedDip, *std::min_element(first, curve.end()) + kDipTolerance);
  for (auto lag = static_cast<size_t>(first - curve.begin()) + 1; lag + 1 < curve.size(); ++lag) {
    if (curve[lag] < curve[lag - 1] && curve[lag] <= curve[lag + 1]) {
      const float slope = (curve[lag - 1] - curve[lag + 1]) / 2;
      const float offset = slope / (curve[lag - 1] - 2 * curve[lag] + curve[lag + 1]);
      const float depth = curve[lag] - slope * offset / 2;
      const double hz = decimator_.rate().hz() / (static_cast<double>(lag) + offset);
      if (depth < limit && hz < 1.03 * range_.highest.value) {
        return {hz, std::clamp(1.0 - depth, 0.0, 1.0), true};
      }
    }
  }
  return {};
}

void Tracker::reset() {
  decimator_.reset();
  difference_.reset();
  levels_.reset();
  filled_ = 0;
  age_ = 0;
  pitch_ = {};
  onset_ = {};
}

}  // namespace backline::dsp
