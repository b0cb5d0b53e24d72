#include "dsp/effects/wah.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/blocks/glide.hpp"
#include "dsp/blocks/octaves.hpp"
#include "dsp/blocks/one_pole.hpp"

namespace backline::dsp {
namespace {

/// A faster rise quacks harder. A faster fall follows quick picking, but ripples on the low strings.
constexpr Seconds kWahRise = milliseconds(12);
constexpr Seconds kWahFall = milliseconds(90);

/// The peak level that opens the filter 0.7 of the way, with the sensitivity at 0 dB.
constexpr Decibels kWahOpeningLevel{-14};

/// A pedal reports in steps, some tens of times a second. This joins them up; longer makes it feel late.
constexpr Seconds kPedalGlide = milliseconds(30);

/// The band-pass's gain at a Q of 1 half way along, which keeps a guitar about as loud as it is dry.
constexpr float kWahGain = 1.3F;

/// A guitar has less to give at the toe, so the gain doubles this many times from heel to toe.
constexpr float kWahTiltOctaves = 0.9F;

/// The share of the lows that gets past, as it does in an inductor pedal. Without it the toe sounds thin.
constexpr float kWahBody = 0.4F;

}  // namespace

constinit const EffectType Wah::kType{.id = "wah",
                                      .name = "Wah",
                                      .category = Category::kFilter,
                                      .tail = Tail::kNone,
                                      .help = "A vocal peak that follows an expression pedal or your picking.",
                                      .params = kParams,
                                      .construct = construct<Wah>};

Wah::Wah(const EffectSetup& setup)
    : rate_(setup.rate), rise_pole_(poleOf(kWahRise, rate_)), fall_pole_(poleOf(kWahFall, rate_)) {}

void Wah::set(size_t param, float value, Ramp ramp) {
  const auto octaves = [&] { return static_cast<float>(std::log2(rate_.cyclesPerSample(Hertz{value}))); };
  switch (static_cast<Knob>(param)) {
    case kMode:
      envelope_share_.set(value, ramp);
      break;
    case kPosition:
      position_.set(value, atLeast(ramp, rate_.samples(kPedalGlide)));
      break;
    case kSensitivity:
      sensitivity_.set(Decibels{value - kWahOpeningLevel.value}.gain(), ramp);
      break;
    case kHeel:
      heel_octaves_.set(octaves(), ramp);
      break;
    case kToe:
      toe_octaves_.set(octaves(), ramp);
      break;
    case kQ:
      damping_.set(1 / value, ramp);
      break;
    case kMix:
      mix_.set(value, ramp);
      break;
  }
}

void Wah::process(StereoBlock block) {
  const Track<float> travel = nextTravel(block);
  const Track<float> heel = nextTrack(heel_octaves_, block.size());
  const Track<float> toe = nextTrack(toe_octaves_, block.size());
  const Track<float> damping = nextTrack(damping_, block.size());
  Track<float> corner;
  Track<float> gain;
  for (size_t frame = 0; frame < block.size(); ++frame) {
    corner[frame] = Corner::ofCycles(fastExp2(heel[frame] + (toe[frame] - heel[frame]) * travel[frame])).warped;
    // A narrower peak passes less of the sound, and the root makes up for it.
    gain[frame] = kWahGain * std::sqrt(damping[frame]) * fastExp2(kWahTiltOctaves * (travel[frame] - 0.5F));
  }

  const Track<float> mix = nextTrack(mix_, block.size());
  Biquad<Frame> filter = filter_;
  for (size_t frame = 0; frame < block.size(); ++frame) {
    const BiquadShape shape{{corner[frame]}, damping[frame], 0, gain[frame], gain[frame] * kWahBody};
    block[frame] = blend(block[frame], filter.next(block[frame], BiquadTuning(shape)), mix[frame]);
  }
  filter_ = filter;
}

Track<float> Wah::nextTravel(StereoBlock block) {
  Track<float> travel;
  float peak = peak_;
  float envelope = envelope_;
  for (size_t frame = 0; frame < block.size(); ++frame) {
    peak = std::max(peak * fall_pole_, std::min(1.0F, std::abs(block[frame].mid())));
    travel[frame] = envelope = envelope * rise_pole_ + peak * (1 - rise_pole_);
  }
  peak_ = peak;
  envelope_ = envelope;

  const Track<float> share = nextTrack(envelope_share_, block.size());
  const Track<float> position = nextTrack(position_, block.size());
  const Track<float> sensitivity = nextTrack(sensitivity_, block.size());
  for (size_t frame = 0; frame < block.size(); ++frame) {
    const float push = travel[frame] * sensitivity[frame];
    travel[frame] = position[frame] * (1 - share[frame]) + push / std::sqrt(1 + push * push) * share[frame];
  }
  return travel;
}

void Wah::reset() {
  peak_ = envelope_ = 0;
  filter_.clear();
}

}  // namespace backline::dsp
