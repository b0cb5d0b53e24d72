#include "dsp/effects/flanger.hpp"

#include <cmath>
#include <numbers>

#include "dsp/blocks/glide.hpp"

namespace backline::dsp {
namespace {

constexpr Seconds kShortestFlange = milliseconds(1);
constexpr Seconds kLongestFlange = milliseconds(10);
constexpr Seconds kFlangeSpan{kLongestFlange.value - kShortestFlange.value};

/// The line's input is turned down by (1 - feedback²) to this power. 0.5 would keep noise equally loud but let one
/// note ring 12 dB up at full feedback; this gives up 1.5 dB on noise to keep that note under 9 dB.
constexpr float kResonanceTrim = 0.75F;

}  // namespace

constinit const EffectType Flanger::kType{.id = "flanger",
                                          .name = "Flanger",
                                          .category = Category::kModulation,
                                          .tail = Tail::kNone,
                                          .help = "Sweeps a comb of notches through the sound, like a passing jet.",
                                          .params = kParams,
                                          .construct = construct<Flanger>};

Flanger::Flanger(const EffectSetup& setup) : rate_(setup.rate), line_(kLongestFlange, rate_) {}

void Flanger::set(size_t param, float value, Ramp ramp) {
  const double steepest_lag = 2 * rate_.samples(kFlangeSpan);  // frames for a unit of position, at the long end
  switch (static_cast<Knob>(param)) {
    case kRate:
      lfo_.setSpeed(rate_.cyclesPerSample(Hertz{value}));
      break;
    case kDepth:
      glideTap(depth_, value, ramp, steepest_lag);
      break;
    case kManual:
      glideTap(manual_, value, ramp, steepest_lag);
      break;
    case kFeedback:
      feedback_.set(value, ramp);
      input_gain_.set(std::pow(1 - value * value, kResonanceTrim), ramp);
      break;
    case kSpread:
      glideTap(spread_cycles_, value / 2, ramp, std::numbers::pi * steepest_lag);
      break;
    case kMix:
      mix_.setEqualPower(value, ramp);
      break;
  }
}

void Flanger::process(StereoBlock block) {
  const auto shortest = static_cast<float>(rate_.samples(kShortestFlange) - 1);  // the read comes before the write
  const auto span = static_cast<float>(rate_.samples(kFlangeSpan));
  for (Frame& frame : block) {
    const Phase phase = lfo_.next();
    const Frame wave{sineWave(phase), sineWave(phase + phaseOf(spread_cycles_.next()))};
    const Frame position = blend(Frame::both(manual_.next()), (wave + Frame::both(1)) * 0.5F, depth_.next());
    // Squared, the sweep gives each octave of the comb about the same time.
    const Frame swept = line_.read(Frame::both(shortest) + position * position * span);
    line_.write(frame * input_gain_.next() + swept * feedback_.next());
    frame = mix_.next(frame, swept);
  }
}

void Flanger::reset() {
  line_.clear();
  lfo_.restart();
}

}  // namespace backline::dsp
