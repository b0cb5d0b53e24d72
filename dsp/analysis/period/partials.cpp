#include "dsp/analysis/period/partials.hpp"

#include <array>
#include <complex>
#include <numbers>

namespace backline::dsp {
namespace {

/// More carry a weak fundamental through hum, but a stiff string's upper partials are sharp and die first.
constexpr size_t kPartials = 6;
constexpr double kHighestPartial = 0.4;  // cycles a sample

}  // namespace

// Frequency reassignment: the transform under a window's slope, over the transform under the window, is how far a
// partial lies from where it was looked for. The window is sin^4, whose side lobes fall by 30 dB an octave.
double refinedByPartials(std::span<const float> samples, double guess) {
  using Complex = std::complex<double>;
  constexpr double kPi = std::numbers::pi;
  const double arc_step = kPi / static_cast<double>(samples.size());
  const Complex arc_turn = std::polar(1.0, arc_step);
  const Complex tone_turn = std::polar(1.0, -2 * kPi * guess);
  Complex arc = std::polar(1.0, arc_step / 2);
  Complex tone = 1;
  std::array<Complex, kPartials> windowed{};
  std::array<Complex, kPartials> sloped{};
  for (const float sample : samples) {
    const double cubed = sample * arc.imag() * arc.imag() * arc.imag();
    Complex partial = tone;
    for (size_t index = 0; index < kPartials; ++index) {
      windowed[index] += cubed * arc.imag() * partial;
      sloped[index] += cubed * arc.real() * partial;
      partial *= tone;
    }
    arc *= arc_turn;
    tone *= tone_turn;
  }

  // The nth partial turns n times as fast, so in noise it is worth n squared times its power.
  double weight = 0;
  double weighted_error = 0;
  for (size_t index = 0; index < kPartials; ++index) {
    const auto number = static_cast<double>(index + 1);
    if (number * guess < kHighestPartial) {
      weight += number * number * std::norm(windowed[index]);
      weighted_error += 4 * arc_step * (sloped[index] * std::conj(windowed[index])).imag() * number;
    }
  }
  return weight > 0 ? guess - weighted_error / weight / (2 * kPi) : guess;
}

}  // namespace backline::dsp
