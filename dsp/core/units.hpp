// Units as types, so that hertz, seconds and decibels cannot be mixed up.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace backline::dsp {

struct Hertz {
  double value = 0;
};

struct Seconds {
  double value = 0;
};

constexpr Seconds milliseconds(double count) { return {count / 1000}; }

struct Decibels {
  double value = 0;

  /// As a factor on amplitude.
  [[nodiscard]] float gain() const { return static_cast<float>(std::pow(10.0, value / 20)); }

  /// Silence reads as -200 dB.
  static Decibels ofGain(double gain) { return {20 * std::log10(std::max(gain, 1e-10))}; }
};

class SampleRate {
 public:
  constexpr explicit SampleRate(double hz) : hz_(hz) {}

  [[nodiscard]] constexpr double hz() const { return hz_; }

  /// How many samples `time` lasts, fraction included.
  [[nodiscard]] constexpr double samples(Seconds time) const { return time.value * hz_; }

  /// The same, to the nearest whole frame.
  [[nodiscard]] size_t frames(Seconds time) const { return static_cast<size_t>(std::llround(samples(time))); }

  [[nodiscard]] constexpr double cyclesPerSample(Hertz frequency) const { return frequency.value / hz_; }

  bool operator==(const SampleRate&) const = default;

 private:
  double hz_;
};

/// Every effect works at every rate in this range. Live audio is narrower: see docs/limits.md.
constexpr SampleRate kLowestRate{8000};
constexpr SampleRate kHighestRate{192000};

}  // namespace backline::dsp
