// Plucked strings to play into the sustain, and measurements of what it holds.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <initializer_list>
#include <numbers>

#include "dsp/analysis/semitones.hpp"
#include "dsp/effects/sustain/sustain.hpp"
#include "tests/support/pedal.hpp"

namespace backline::test::sustain {

/// It rings for `seconds`, and a hand stops it within the last 30 ms.
struct Pluck {
  double hz = 220;
  double seconds = 0.6;
  double amplitude = 0.2;
  int partials = 6;
  std::function<double(double)> cents_at = {};  ///< A bend, by the time since the pluck.
};

inline Signal ring(const Pluck& pluck, dsp::SampleRate rate = kTestRate) {
  Signal string = silence(pluck.seconds, rate);
  double turns = 0;
  for (size_t frame = 0; frame < string.size(); ++frame) {
    const double time = static_cast<double>(frame) / rate.hz();
    const double hz = pluck.hz * (pluck.cents_at ? std::exp2(pluck.cents_at(time) / 1200) : 1);
    const double level =
        pluck.amplitude * std::exp(-1.2 * time) * std::min({time / 0.002, 1.0, (pluck.seconds - time) / 0.03});
    const std::complex<double> fundamental = std::polar(1.0, 2 * std::numbers::pi * turns);
    const std::complex<double> to_next = fundamental * std::exp(-0.2 * time);  // higher partials die sooner
    std::complex<double> partial = fundamental;
    for (int k = 1; k <= pluck.partials && k * hz < 0.45 * rate.hz(); ++k, partial *= to_next) {
      string[frame] += static_cast<float>(level * partial.imag() / k);
    }
    turns += hz / rate.hz();
  }
  return string;
}

/// One string every 15 ms.
inline Signal strum(std::initializer_list<double> strings_hz, double seconds = 0.8, int partials = 6) {
  Signal chord;
  double start = 0;
  for (const double hz : strings_hz) {
    chord = mixed(chord, joined(silence(start), ring({hz, seconds - start, 0.08, partials})));
    start += 0.015;
  }
  return chord;
}

/// A sustain pedal that has heard a moment of silence, and has no movement to blur a measurement.
class Player {
 public:
  explicit Player(const std::string& settings = {}, dsp::SampleRate rate = kTestRate)
      : pedal_(dsp::Sustain::kType, "movement=0 " + settings, rate), rate_(rate) {
    rest(0.05);
  }

  Signal play(std::span<const float> input) { return leftOf(pedal_.play(input)); }
  Signal play(const Pluck& pluck) { return play(ring(pluck, rate_)); }
  Signal rest(double seconds) { return play(silence(seconds, rate_)); }

  /// What is held once everything else has died away.
  Signal held() {
    rest(0.35);
    return rest(0.5);
  }

  void set(std::string_view param, std::string_view value) { pedal_.set(param, value); }
  void press() { set("hold", "on"); }
  void lift() { set("hold", "off"); }
  dsp::Effect& effect() { return pedal_.effect(); }
  dsp::EffectStatus status() { return effect().status(); }

 private:
  Pedal pedal_;
  dsp::SampleRate rate_;
};

inline double partialDb(std::span<const float> signal, double hz, dsp::SampleRate rate = kTestRate) {
  return dsp::Decibels::ofGain(amplitudeAt(signal, hz, rate)).value;
}

/// How far the partial near `hz` is above it, from how its phase moves in 10 ms. Good for up to 50 Hz either way.
inline double centsOff(std::span<const float> signal, double hz, dsp::SampleRate rate = kTestRate) {
  const size_t shift = rate.frames({0.01});
  const size_t length = signal.size() - shift;
  std::complex<double> early;
  std::complex<double> late;
  for (size_t at = 0; at < length; ++at) {
    const auto time = static_cast<double>(at);
    const double taper = std::sin(std::numbers::pi * time / static_cast<double>(length));
    const std::complex<double> probe = std::polar(taper * taper, -2 * std::numbers::pi * hz * time / rate.hz());
    early += probe * double{signal[at]};
    late += probe * double{signal[at + shift]};
  }
  const double shift_s = static_cast<double>(shift) / rate.hz();
  const double lead = std::arg(late * std::conj(early) * std::polar(1.0, -2 * std::numbers::pi * hz * shift_s));
  return dsp::centsAbove({hz + lead / (2 * std::numbers::pi * shift_s)}, {hz});
}

/// The highest less the lowest level of the partial at `hz`, over overlapping 60 ms windows.
inline double unevennessDb(std::span<const float> signal, double hz) {
  const size_t window = kTestRate.frames({0.06});
  std::vector<double> levels;
  for (size_t start = 0; start + window <= signal.size(); start += window / 3) {
    levels.push_back(partialDb(signal.subspan(start, window), hz));
  }
  const auto [lowest, highest] = std::minmax_element(levels.begin(), levels.end());
  return *highest - *lowest;
}

/// Mains hum with its first harmonics, and hiss, each at `rms`.
inline Signal humAndHiss(double seconds, double mains_hz, float rms) {
  Signal signal = noise(seconds, rms);
  for (const int k : {1, 2, 3, 5}) {
    signal = mixed(std::move(signal), sine(mains_hz * k, seconds, 1.2F * rms / static_cast<float>(k)));
  }
  return signal;
}

constexpr double kSilentDb = -100;
constexpr double kAbsentDb = -60;
constexpr double kPresentDb = -32;

}  // namespace backline::test::sustain
