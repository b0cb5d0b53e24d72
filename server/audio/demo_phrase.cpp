#include "server/audio/demo_phrase.hpp"

#include <array>
#include <complex>
#include <numbers>

namespace backline {
namespace {

struct Pluck {
  double start_s;
  double length_s;
  int midi;
  double strength;
};

constexpr dsp::Seconds kPhraseLength{12};
constexpr auto kPlucks = std::to_array<Pluck>({
    {0.05, 0.58, 40, 1.0},
    {0.65, 0.28, 52, 0.8},
    {0.95, 0.28, 55, 0.8},
    {1.25, 0.58, 57, 0.9},
    {1.85, 0.28, 59, 0.8},
    {2.15, 0.28, 62, 0.8},
    {2.45, 0.58, 64, 1.0},
    {3.05, 0.28, 62, 0.7},
    {3.35, 0.28, 59, 0.7},
    {3.65, 0.58, 57, 0.9},
    {4.25, 1.80, 52, 1.0},
    {7.25, 3.00, 40, 0.5},
    {7.27, 2.98, 47, 0.5},
    {7.29, 2.96, 52, 0.45},
    {7.31, 2.94, 55, 0.45},
    {7.33, 2.92, 59, 0.4},
    {7.35, 2.90, 66, 0.4},
});

// As shares of the string's length.
constexpr double kPickPosition = 0.17;
constexpr double kPickupPosition = 0.11;

constexpr double kHighestPartialHz = 4500;
constexpr double kAttackS = 0.002;
constexpr double kMuteS = 0.04;
constexpr double kPartialLevel = 0.25;

/// A plucked string as a sum of decaying modes, the higher ones dying sooner.
void addPluck(std::vector<float>& phrase, const Pluck& pluck, dsp::SampleRate rate) {
  using std::numbers::pi;
  const double f0_hz = 440 * std::exp2((pluck.midi - 69) / 12.0);
  std::vector<double> string(rate.frames({pluck.length_s}));
  for (int harmonic = 1; harmonic * f0_hz < std::min(kHighestPartialHz, rate.hz() / 2); ++harmonic) {
    const double hz = harmonic * f0_hz;
    const std::complex turn = std::polar(std::exp(-(0.9 + hz / 450) / rate.hz()), 2 * pi * hz / rate.hz());
    std::complex<double> mode =
        std::sin(pi * harmonic * kPickPosition) * std::sin(pi * harmonic * kPickupPosition) / harmonic;
    for (double& sample : string) {
      sample += mode.imag();
      mode *= turn;
    }
  }
  for (size_t index = 0; index < string.size(); ++index) {
    const double time_s = static_cast<double>(index) / rate.hz();
    const double edge = std::min({time_s / kAttackS, (pluck.length_s - time_s) / kMuteS, 1.0});
    phrase[rate.frames({pluck.start_s}) + index] +=
        static_cast<float>(kPartialLevel * pluck.strength * edge * string[index]);
  }
}

}  // namespace

std::vector<float> demoPhrase(dsp::SampleRate rate) {
  std::vector<float> phrase(rate.frames(kPhraseLength));
  for (const Pluck& pluck : kPlucks) {
    addPluck(phrase, pluck, rate);
  }
  return phrase;
}

}  // namespace backline
