#include "dsp/effects/reverb/tank.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/blocks/glide.hpp"

namespace backline::dsp {
namespace {

/// Short enough to have died away before the shortest decay has, and different on each side.
constexpr std::array kLeftDiffusion{milliseconds(4.1), milliseconds(5.9), milliseconds(7.6), milliseconds(10.9)};
constexpr std::array kRightDiffusion{milliseconds(4.6), milliseconds(5.3), milliseconds(8.4), milliseconds(10.1)};

/// The pairs turn at rates between these. Faster smooths the tail more, but blurs the pitch of low notes.
constexpr Hertz kSlowestTurn{0.06};
constexpr Hertz kFastestTurn{0.23};

constexpr Seconds kRetuneFade = milliseconds(80);

std::span<const Seconds> diffusionFor(size_t lines, std::span<const Seconds> lags) {
  return lines == kMostLines ? lags : std::span<const Seconds>{};
}

/// A gain for each frame of a hop, which reaches `to` on the last.
HopSamples rampOverHop(float from, float to) {
  HopSamples gains;
  for (int frame = 0; frame < static_cast<int>(kHopFrames); ++frame) {
    gains[frame] = from + (to - from) * static_cast<float>(frame + 1) / kHopFrames;
  }
  return gains;
}

}  // namespace

Tank::Tank(size_t lines, SampleRate rate)
    : rate_(rate),
      left_diffuser_(diffusionFor(lines, kLeftDiffusion), rate),
      right_diffuser_(diffusionFor(lines, kRightDiffusion), rate),
      circuit_{.lines = lines} {
  const PerLine<size_t> longest = longestLags(lines, rate);
  for (size_t line = 0; line < lines; ++line) {
    lines_.emplace_back(longest[line]);
  }
  if (lines == kMostLines) {
    for (size_t pair = 0; pair < turn_per_hop_.size(); ++pair) {
      const double place = static_cast<double>(pair) / static_cast<double>(turn_per_hop_.size() - 1);
      const Hertz speed{kSlowestTurn.value * std::pow(kFastestTurn.value / kSlowestTurn.value, place)};
      const double angle = 2 * std::numbers::pi * rate.cyclesPerSample(speed) * kHopFrames;
      turn_per_hop_[pair] = {static_cast<float>(std::cos(angle)), static_cast<float>(std::sin(angle))};
    }
  }
  tune(Room{}, Ramp{});

  // The kernel's first call examines the CPU, which is no job for the audio thread.
  std::array<Frame, kHopFrames> silence;
  process(silence);
  clear();
}

void Tank::tune(const Room& room, Ramp ramp) {
  const Ramp hops{atLeast(ramp, rate_.samples(kRetuneFade)).frames / kHopFrames};
  tuning_.set(tuningOf(room, circuit_.lines, rate_), hops);
}

void Tank::process(std::span<Frame, kHopFrames> hop) {
  StereoHop input;
  for (size_t frame = 0; frame < kHopFrames; ++frame) {
    input.left[frame] = hop[frame].left;
    input.right[frame] = hop[frame].right;
  }
  left_diffuser_.process(input.left);
  right_diffuser_.process(input.right);
  if (tuning_.moving()) {
    tapFading(input);
  } else {
    tapSettled(input);
  }
  turn();
  for (size_t line = 0; line < lines_.size(); ++line) {
    circuit_.heads[line] = lines_[line].head();
  }
  StereoHop output;
  circulate(circuit_, input, output);
  for (HopLine& line : lines_) {
    line.advance();
  }
  for (size_t frame = 0; frame < kHopFrames; ++frame) {
    hop[frame] = {output.left[frame], output.right[frame]};
  }
}

void Tank::tapSettled(StereoHop& input) {
  const Tuning& tuning = tuning_.to();
  for (size_t line = 0; line < lines_.size(); ++line) {
    circuit_.taps[line] = lines_[line].tap(tuning.lag[line]);
  }
  circuit_.gain = tuning.gain;
  circuit_.pole = tuning.pole;
  for (size_t frame = 0; frame < kHopFrames; ++frame) {
    input.left[frame] *= tuning.input_gain;
    input.right[frame] *= tuning.input_gain;
  }
  faded_ = 0;
}

// The fade is linear. One of equal power would gain wherever the two taps agree, and the loop could grow.
void Tank::tapFading(StereoHop& input) {
  const float progress = tuning_.next();
  const HopSamples share = rampOverHop(faded_, progress);
  faded_ = progress == 1 ? 0 : progress;
  const Tuning& from = tuning_.from();
  const Tuning& to = tuning_.to();
  for (size_t line = 0; line < lines_.size(); ++line) {
    const float* old_tap = lines_[line].tap(from.lag[line]);
    const float* new_tap = lines_[line].tap(to.lag[line]);
    HopSamples& tap = fading_taps_[line];
    for (size_t frame = 0; frame < kHopFrames; ++frame) {
      tap[frame] =
          old_tap[frame] * from.gain[line] * (1 - share[frame]) + new_tap[frame] * to.gain[line] * share[frame];
    }
    circuit_.taps[line] = tap.data();
    circuit_.gain[line] = 1;
    circuit_.pole[line] = std::lerp(from.pole[line], to.pole[line], progress);
  }
  for (size_t frame = 0; frame < kHopFrames; ++frame) {
    const float gain = from.input_gain + (to.input_gain - from.input_gain) * share[frame];
    input.left[frame] *= gain;
    input.right[frame] *= gain;
  }
}

void Tank::turn() {
  circuit_.first_turn = circuit_.next_turn;
  for (size_t pair = 0; pair < turn_per_hop_.size(); ++pair) {
    const Turn now = circuit_.first_turn[pair];
    const Turn step = turn_per_hop_[pair];
    const Turn next{now.cos * step.cos - now.sin * step.sin, now.sin * step.cos + now.cos * step.sin};
    // One Newton step back to length 1, or rounding would add up to a gain.
    const float trim = 1.5F - 0.5F * (next.cos * next.cos + next.sin * next.sin);
    circuit_.next_turn[pair] = {next.cos * trim, next.sin * trim};
  }
}

void Tank::clear() {
  left_diffuser_.clear();
  right_diffuser_.clear();
  for (HopLine& line : lines_) {
    line.clear();
  }
  tuning_.finish();
  faded_ = 0;
  circuit_.damped = {};
  circuit_.next_turn = {};
}

Seconds Tank::longestPause() const {
  const size_t last = lines_.size() - 1;
  const size_t lag = std::max(tuning_.to().lag[last], tuning_.wanted().lag[last]);
  return {static_cast<double>(lag) / rate_.hz()};
}

}  // namespace backline::dsp
