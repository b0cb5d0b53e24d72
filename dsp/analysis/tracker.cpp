#include "dsp/analysis/tracker.hpp"

namespace backline::dsp {
namespace {

/// Six samples a period at 2 kHz. The cost goes with the square of this.
constexpr SampleRate kTrackerRate{12000};

// The windows start afresh on a rise of this much, whatever the sensitivity. A young note may still be swelling, so
// it takes this many times the power to restart it: the pluck after the touch of the pick.
constexpr float kRestartRiseDb = 3;
constexpr Seconds kStillSwelling = milliseconds(30);
constexpr float kRestartAgainPower = 8;

/// On average, a note begins in the middle of the hop that shows it.
constexpr size_t kAgeAtRestart = kHopSamples / 2;

constexpr float kLullPower = 0.05F;  // of the recent peak
constexpr Seconds kJustAttacked = milliseconds(100);

}  // namespace

Tracker::Tracker(SampleRate rate, PitchRange range)
    : decimator_(rate, kTrackerRate),
      levels_(decimator_.rate(), range),
      periodicity_(decimator_.rate(), range),
      follower_(decimator_.rate()),
      gate_(hopTime(decimator_.rate())),
      judge_(hopTime(decimator_.rate()), rate) {}

Tracker::News Tracker::collect() {
  hop_[filled_] = decimator_.output();
  if (++filled_ < hop_.size()) {
    return {};
  }
  filled_ = 0;

  const Rise rise = levels_.advance(hop_);
  if (startsAfresh(rise)) {
    age_ = kAgeAtRestart;
    follower_.release();
  } else {
    age_ += kHopSamples;
  }
  pitch_ = estimate(rise);
  const auto onset = judge_.advance(rise, pitch_);
  onset_ = onset.value_or(onset_);
  return {.estimate = true, .onset = onset.has_value()};
}

bool Tracker::startsAfresh(const Rise& rise) const {
  const bool same_rise = age_ < BandLevels::kRiseHops * kHopSamples;
  return rise.mean_db > kRestartRiseDb && !same_rise &&
         (!isYoungerThan(kStillSwelling) || rise.power > kRestartAgainPower * rise.power_before);
}

bool Tracker::isYoungerThan(Seconds age) const { return static_cast<double>(age_) < decimator_.rate().samples(age); }

Pitch Tracker::estimate(const Rise& rise) {
  periodicity_.advance(hop_, age_);
  const Period period = follower_.follow(periodicity_, rise.power < kLullPower * rise.power_before);
  const double frequency_hz = period.samples > 0 ? decimator_.rate().hz() / period.samples : 0;
  if (!gate_.passes(frequency_hz, rise.power, isYoungerThan(kJustAttacked))) {
    return {};
  }
  return {.frequency_hz = frequency_hz, .confidence = 1 - period.misfit, .voiced = true};
}

void Tracker::reset() {
  decimator_.reset();
  levels_.reset();
  periodicity_.reset();
  follower_.reset();
  gate_.reset();
  judge_.reset();
  filled_ = 0;
  age_ = 0;
  pitch_ = {};
  onset_ = {};
}

}  // namespace backline::dsp
