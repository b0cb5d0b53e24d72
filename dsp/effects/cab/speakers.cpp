#include "dsp/effects/cab/speakers.hpp"

#include <cmath>
#include <numbers>
#include <vector>

#include "dsp/blocks/filter_spec.hpp"
#include "dsp/core/denormals.hpp"

namespace backline::dsp {
namespace {

using enum FilterSpec::Kind;

constexpr SampleRate kSpeakerRate{48000};
constexpr Seconds kSpeakerLength = milliseconds(40);

/// Above about 1 kHz a cone stops moving as one piece. Its narrow peaks and dips are what tells a speaker from an
/// equaliser: they colour each harmonic differently as the pitch moves.
constexpr size_t kConeModes = 18;
constexpr Hertz kLowestConeMode{900};
constexpr double kConeModeOctaves = 3;
constexpr float kConeModeQ = 14;

struct Speaker {
  /// The box's resonance, the body, the dip before the cone breaks up, two peaks of presence, and the fall above them.
  std::array<FilterSpec, 8> contour;
  double cone_modes_db;
  /// The back wave: in phase off a closed box's panel, inverted around an open one. It has lost its treble.
  Seconds echo_lag;
  float echo_gain;
};

constexpr Hertz kEchoTreble{1100};

constexpr std::array<Speaker, kSpeakerNames.size()> kSpeakers{{
    {{{{kHighPass, 82, 1.0F},
       {kLowShelf, 320, 0.7F, 2},
       {kBell, 1350, 1.8F, -3.5},
       {kBell, 2400, 1.6F, 3},
       {kBell, 3900, 2.5F, 1},
       {kLowPass, 5300, 1.3F},
       {kHighShelf, 6200, 0.7F, -12},
       {kHighShelf, 7000, 1.1F, -8}}},
     2.5,
     milliseconds(2.3),
     -0.13F},
    {{{{kHighPass, 88, 1.1F},
       {kLowShelf, 900, 0.7F, 2.5},
       {kBell, 1500, 2.2F, -3},
       {kBell, 2800, 1.5F, 4},
       {kBell, 4600, 2.5F, 2},
       {kLowPass, 5900, 1.3F},
       {kHighShelf, 6800, 0.7F, -12},
       {kHighShelf, 7800, 1.1F, -8}}},
     3,
     milliseconds(2.9),
     -0.15F},
    {{{{kHighPass, 98, 1.35F},
       {kLowShelf, 800, 0.7F, 3.5},
       {kBell, 1450, 2.0F, -4.5},
       {kBell, 2350, 1.8F, 3},
       {kBell, 3600, 2.5F, 1.5},
       {kLowPass, 4600, 1.5F},
       {kHighShelf, 5600, 0.7F, -12},
       {kHighShelf, 6200, 1.2F, -11}}},
     3.5,
     milliseconds(1.7),
     0.14F},
    {{{{kHighPass, 92, 1.4F},
       {kLowShelf, 380, 0.7F, 3},
       {kBell, 1300, 1.6F, -4.5},
       {kBell, 2500, 1.8F, 1.5},
       {kBell, 4000, 2.2F, 1},
       {kLowPass, 5000, 1.5F},
       {kHighShelf, 6000, 0.7F, -12},
       {kHighShelf, 6600, 1.2F, -12}}},
     3.5,
     milliseconds(1.9),
     0.16F},
    {{{{kHighPass, 48, 0.9F},
       {kBell, 110, 0.9F, 2},
       {kBell, 480, 1.0F, -2.5},
       {kBell, 1800, 1.2F, 3},
       {kBell, 3000, 2.0F, 1.5},
       {kLowPass, 4000, 1.2F},
       {kHighShelf, 4800, 0.7F, -12},
       {kHighShelf, 5600, 1.0F, -8}}},
     2,
     milliseconds(1.4),
     0.1F},
}};

void filterTaps(std::vector<float>& taps, const FilterSpec& spec) {
  const BiquadTuning tuning(spec.at(kSpeakerRate));
  Biquad<float> filter;
  for (float& tap : taps) {
    tap = filter.next(tap, tuning);
  }
}

/// From 0 to 1, with no pattern and no clumps.
double scattered(size_t index) { return std::fmod(static_cast<double>(index) * std::numbers::phi, 1.0); }

/// Peaks and dips take turns, so that together they leave the contour as it is.
FilterSpec coneMode(size_t speaker, size_t mode) {
  const size_t index = speaker * kConeModes + mode;
  const double place = (static_cast<double>(mode) + 0.8 * scattered(index)) / kConeModes;
  const double size_db = kSpeakers[speaker].cone_modes_db * (0.5 + scattered(3 * index));
  return {kBell, kLowestConeMode.value * std::exp2(kConeModeOctaves * place), kConeModeQ,
          mode % 2 == 0 ? size_db : -size_db};
}

}  // namespace

ImpulseResponse speakerResponse(size_t speaker) {
  const FlushDenormals flush;
  const Speaker& design = kSpeakers.at(speaker);
  std::vector<float> taps(kSpeakerRate.frames(kSpeakerLength));
  taps[kSpeakerRate.frames(design.echo_lag)] = design.echo_gain;
  filterTaps(taps, {kLowPass, kEchoTreble.value});
  taps.front() = 1;
  for (const FilterSpec& spec : design.contour) {
    filterTaps(taps, spec);
  }
  for (size_t mode = 0; mode < kConeModes; ++mode) {
    filterTaps(taps, coneMode(speaker, mode));
  }
  return {kSpeakerRate, {std::move(taps)}};
}

}  // namespace backline::dsp
