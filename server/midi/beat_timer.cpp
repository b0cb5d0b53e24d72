#include "server/midi/beat_timer.hpp"

#include <cmath>

#include "dsp/effect/tempo.hpp"

namespace backline {
namespace {

constexpr size_t kTapsAveraged = 5;
constexpr double kOffBeat = 0.3;  // of a beat: more than a foot's unsteadiness

constexpr size_t kTicksPerBeat = 24;
constexpr size_t kTicksAveraged = 2 * kTicksPerBeat;
constexpr Clock::duration kLongestTickGap = std::chrono::milliseconds(250);
constexpr double kClockSlackBpm = 0.3;

double secondsBetween(Clock::time_point from, Clock::time_point to) {
  return std::chrono::duration<double>(to - from).count();
}

/// By least squares, so that one late arrival hardly matters.
double meanInterval(const std::deque<Clock::time_point>& times) {
  double moment = 0;
  double spread = 0;
  for (size_t index = 0; index < times.size(); ++index) {
    const double offset = static_cast<double>(index) - static_cast<double>(times.size() - 1) / 2;
    moment += offset * secondsBetween(times.front(), times[index]);
    spread += offset * offset;
  }
  return moment / spread;
}

std::optional<double> tempoOf(double beat_s) {
  const double bpm = std::round(600 / beat_s) / 10;
  return bpm >= dsp::kSlowestTempo && bpm <= dsp::kFastestTempo ? std::optional(bpm) : std::nullopt;
}

}  // namespace

std::optional<double> TapTimer::tap(Clock::time_point now) {
  if (!taps_.empty()) {
    const double interval = secondsBetween(taps_.back(), now);
    if (!tempoOf(interval)) {
      taps_.clear();
    } else if (taps_.size() > 1 && std::abs(interval / meanInterval(taps_) - 1) > kOffBeat) {
      taps_ = {taps_.back()};
    }
  }
  taps_.push_back(now);
  if (taps_.size() > kTapsAveraged) {
    taps_.pop_front();
  }
  return taps_.size() > 1 ? tempoOf(meanInterval(taps_)) : std::nullopt;
}

std::optional<double> ClockTimer::tick(Clock::time_point now, double current_bpm) {
  if (!running(now)) {
    ticks_.clear();
  }
  ticks_.push_back(now);
  if (ticks_.size() <= kTicksAveraged) {
    return std::nullopt;
  }
  const std::optional<double> bpm = tempoOf(kTicksPerBeat * meanInterval(ticks_));
  ticks_.erase(ticks_.begin(), ticks_.begin() + kTicksPerBeat);  // so it decides once a beat
  return bpm && std::abs(*bpm - current_bpm) > kClockSlackBpm ? bpm : std::nullopt;
}

bool ClockTimer::running(Clock::time_point now) const {
  return !ticks_.empty() && now - ticks_.back() < kLongestTickGap;
}

}  // namespace backline
