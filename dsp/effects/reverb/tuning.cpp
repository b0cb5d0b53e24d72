#include "dsp/effects/reverb/tuning.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>

#include "dsp/effects/reverb/hop_line.hpp"

namespace backline::dsp {
namespace {

constexpr double kSoundMetresPerSecond = 343;

/// The longest path over the shortest. Wider answers sooner and spreads the echoes; narrower gives more resonances.
constexpr double kPathRatio = 3.7;

/// A tail that crosses the room fewer times than this is heard as separate slaps, so the room shrinks to fit.
constexpr double kFewestCrossings = 10;

/// One that crosses it more often has too few resonances to hide each other and sounds metallic, so the room grows.
constexpr double kMostCrossings = 80;

constexpr Hertz kDecayBand{500};
constexpr Hertz kDampedBand{4000};
constexpr double kFastestTrebleDecay = 6;  // against kDecayBand, at full damping

/// The share that a line uses of the steepest tilt that one pole can give. More would let the bass outlast the decay.
constexpr double kSteepestTilt = 0.15;

/// At this decay the tail has the power of the dry sound, in the midrange. Ten times the decay adds 5 dB, half of what
/// a real room would, so that long tails are neither faint nor overwhelming.
constexpr Seconds kUnityDecay{2};

bool isPrime(uint32_t odd) {
  for (uint32_t divisor = 3; divisor * divisor <= odd; divisor += 2) {
    if (odd % divisor == 0) {
      return false;
    }
  }
  return true;
}

size_t primeFrom(size_t least) {
  auto odd = static_cast<uint32_t>(least | 1U);
  while (!isPrime(odd)) {
    odd += 2;
  }
  return odd;
}

/// How long sound takes over the room's longest path.
Seconds crossingOf(const Room& room) {
  const double fitted = std::clamp(room.size_m / kSoundMetresPerSecond, room.decay.value / kMostCrossings,
                                   room.decay.value / kFewestCrossings);
  return {std::min(fitted, kLargestRoomMetres / kSoundMetresPerSecond)};
}

/// A geometric series, as in Zhang et al., equations 5 and 6. They round to powers of primes, which can miss a length
/// by a factor of two or more; the next prime is just as co-prime.
PerLine<size_t> lagsUpTo(Seconds longest, size_t lines, SampleRate rate) {
  const double ratio = std::pow(kPathRatio, 1 / static_cast<double>(lines - 1));
  double wanted = rate.samples(longest) / kPathRatio;
  size_t previous = kHopFrames;
  PerLine<size_t> lags{};
  for (size_t line = 0; line < lines; ++line) {
    previous = lags[line] = primeFrom(std::max(static_cast<size_t>(wanted), previous + 1));
    wanted *= ratio;
  }
  return lags;
}

/// A one-pole low-pass divides the power at a frequency by 1 + k * reach, where k = 4 pole / (1 - pole)².
double reachAt(Hertz frequency, SampleRate rate) {
  return std::pow(std::sin(std::numbers::pi * rate.cyclesPerSample(frequency)), 2);
}

}  // namespace

Tuning tuningOf(const Room& room, size_t lines, SampleRate rate) {
  const double mid_reach = reachAt(kDecayBand, rate);
  const double treble_reach = reachAt(kDampedBand, rate);
  const double extra_treble_loss = std::pow(kFastestTrebleDecay, room.damping) - 1;

  Tuning tuning{.lag = lagsUpTo(crossingOf(room), lines, rate)};
  double power_kept = 0;
  for (size_t line = 0; line < lines; ++line) {
    const double mid_power = std::pow(1e-6, static_cast<double>(tuning.lag[line]) / rate.samples(room.decay));
    const double tilt = std::min(std::pow(mid_power, -extra_treble_loss), kSteepestTilt * treble_reach / mid_reach);
    const double k = (tilt - 1) / (treble_reach - tilt * mid_reach);
    const double root = std::sqrt(1 + k);
    tuning.pole[line] = static_cast<float>((root - 1) / (root + 1));
    tuning.gain[line] = static_cast<float>(std::sqrt(mid_power * (1 + k * mid_reach)));
    power_kept += mid_power / static_cast<double>(lines);
  }
  const double tail_power = power_kept / (1 - power_kept);  // summed over every pass
  tuning.input_gain = static_cast<float>(std::sqrt(std::sqrt(room.decay.value / kUnityDecay.value) / tail_power));
  return tuning;
}

PerLine<size_t> longestLags(size_t lines, SampleRate rate) {
  return lagsUpTo(Seconds{kLargestRoomMetres / kSoundMetresPerSecond}, lines, rate);
}

}  // namespace backline::dsp
