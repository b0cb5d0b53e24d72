#include "dsp/effects/flanger.hpp"

#include <cmath>
#include <numbers>

#include "dsp/blocks/glide.hpp"

namespace backline::dsp {
namespace {

constexpr Seconds kShortestFlange = milliseconds(1);
constexpr Seconds kLongestFlange = milliseconds(10);
constexpr Seconds kFlangeSpan{kLongestFlange.value - kShortestFlange.value};

}  // namespace

constinit const EffectType Flanger::kType{.id = "flanger",
                                          .name = "Flanger",
                                          .category = Category::kModulation,
                                          .tail = Tail::kNone,
                                          .help = "Sweeps a comb of notches through the sound, like a passing jet.",
                                          .params = kParams,
                                          .construct = construct<Flanger>};

Flanger::Flanger(const EffectSetup& setup) : rate_(setup.rate), line_(kLongestFlange, rate_), limiter_(rate_) {}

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
      input_gain_.set(std::sqrt(1 - value * value), ramp);  // undoes the comb's gain in power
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
  const size_t longest_run = static_cast<size_t>(rate_.samples(kShortestFlange)) - SweptLine::kReach - 1;
  Track<Frame> lag;
  Track<Frame> swept;
  while (!block.empty()) {
    const StereoBlock run = takeRun(block, longest_run);
    sweep({lag.data(), run.size()});
    line_.readAhead(lag, {swept.data(), run.size()});
    feed(run, swept);
    mix_.process(run, swept);
  }
}

void Flanger::sweep(StereoBlock lags) {
  const auto shortest = static_cast<float>(rate_.samples(kShortestFlange));
  const auto span = static_cast<float>(rate_.samples(kFlangeSpan));
  const Track<Phase> phase = lfo_.nextTrack(lags.size());
  const Track<float> spread = nextTrack(spread_cycles_, lags.size());
  const Track<float> manual = nextTrack(manual_, lags.size());
  const Track<float> depth = nextTrack(depth_, lags.size());
  for (size_t frame = 0; frame < lags.size(); ++frame) {
    const auto lag_at = [&](Phase side) {
      const float position = manual[frame] + depth[frame] * (0.5F + 0.5F * sineWave(side) - manual[frame]);
      return shortest + span * position * position;  // squared, to give each octave of the comb about the same time
    };
    lags[frame] = {lag_at(phase[frame]), lag_at(phase[frame] + phaseOf(spread[frame]))};
  }
}

// The limiter is for a note that lands on one of the comb's peaks, and would ring up to ten times as loud.
void Flanger::feed(std::span<const Frame> input, std::span<const Frame> swept) {
  Track<Frame> repeats;
  const StereoBlock again(repeats.data(), input.size());
  amplify(swept, feedback_, again);
  limiter_.process(again);
  const Track<float> input_gain = nextTrack(input_gain_, input.size());
  for (size_t frame = 0; frame < input.size(); ++frame) {
    again[frame] += input[frame] * input_gain[frame];
  }
  line_.write(again);
}

void Flanger::reset() {
  line_.clear();
  limiter_.clear();
  lfo_.restart();
}

}  // namespace backline::dsp
