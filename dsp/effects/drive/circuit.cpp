#include "dsp/effects/drive/circuit.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/blocks/one_pole.hpp"

namespace backline::dsp {
namespace {

/// How fast the bias follows the playing. Faster growls on the low strings; slower chokes the note after a loud one.
constexpr Seconds kBiasTime = milliseconds(12);

size_t doublingsFor(const Voicing& voicing, SampleRate rate) {
  const double needed = std::ceil(std::log2(voicing.inner_rate_hz / rate.hz()));
  return static_cast<size_t>(std::clamp<double>(needed, 1, Oversampler::kMostDoublings));
}

template <size_t kCount>
std::array<BiquadTuning, kCount> tuningsOf(const std::array<FilterSpec, kCount>& specs, SampleRate rate) {
  std::array<BiquadTuning, kCount> tunings;
  std::transform(specs.begin(), specs.end(), tunings.begin(),
                 [&](const FilterSpec& spec) { return BiquadTuning(spec.at(rate)); });
  return tunings;
}

/// In one loop, the filters work at the same time instead of each waiting on its own feedback.
template <size_t kCount>
void runFilters(std::array<Biquad<float>, kCount>& states, std::array<BiquadTuning, kCount> tunings,
                std::span<float> samples) {
  std::array<Biquad<float>, kCount> filters = states;
  for (float& sample : samples) {
    for (size_t filter = 0; filter < kCount; ++filter) {
      sample = filters[filter].next(sample, tunings[filter]);
    }
  }
  states = filters;
}

}  // namespace

DriveCircuit::DriveCircuit(const Voicing& voicing, SampleRate rate)
    : doublings_(doublingsFor(voicing, rate)),
      before_(tuningsOf(voicing.before, rate)),
      power_pole_(poleOf(kBiasTime, rate)),
      bias_shift_(voicing.bias_shift),
      after_(tuningsOf(voicing.after, rate)) {
  const SampleRate inner(std::ldexp(rate.hz(), static_cast<int>(doublings_)));
  for (const StageSpec& spec : std::span(voicing.stages).first(voicing.stage_count)) {
    stages_.push_back({.curve = {Decibels{spec.gain_db}.gain(), spec.bias, spec.bleed},
                       .low_cut_pole = poleOf(Hertz{spec.low_cut_hz}, inner),
                       .high_cut_pole = poleOf(Hertz{spec.high_cut_hz}, inner)});
  }
}

double DriveCircuit::lagFrames() const {
  return Oversampler(doublings_).lag() +
         std::ldexp(0.5 * static_cast<double>(stages_.size()), -static_cast<int>(doublings_));
}

void DriveCircuit::process(State& state, std::span<float> samples, const Track<float>& gain) const {
  shapeInput(state, samples, gain);
  Oversampler::Room room;
  const std::span<float> inner = state.oversampler.up(samples, room);
  for (size_t stage = 0; stage < stages_.size(); ++stage) {
    runStage(stages_[stage], state.stages[stage], inner);
  }
  state.oversampler.down(inner, samples);
  runFilters(state.after, after_, samples);
}

void DriveCircuit::shapeInput(State& state, std::span<float> samples, const Track<float>& gain) const {
  runFilters(state.before, before_, samples);
  Track<float> powers;
  float power = state.power;
  for (size_t frame = 0; frame < samples.size(); ++frame) {
    powers[frame] = power = power * power_pole_ + samples[frame] * samples[frame] * (1 - power_pole_);
  }
  state.power = power;
  for (size_t frame = 0; frame < samples.size(); ++frame) {
    samples[frame] = (samples[frame] + bias_shift_ * std::sqrt(powers[frame])) * gain[frame];
  }
}

void DriveCircuit::runStage(const Stage& stage, StageState& state, std::span<float> samples) {
  constexpr size_t kRoom = std::tuple_size_v<Oversampler::Room> + kClipOverrun;
  std::array<float, 1 + kRoom> input;
  input.front() = std::exchange(state.last_input, samples.back());
  std::fill_n(std::copy(samples.begin(), samples.end(), &input[1]), kClipOverrun, 0.0F);
  std::array<float, kRoom> clipped;
  clip(stage.curve, input.data(), {clipped.data(), samples.size()});

  // Each filter waits on its own feedback, so both take two samples in one step. The lows are too slow to mind.
  const float low_pole = stage.low_cut_pole * stage.low_cut_pole;
  const float pole = stage.high_cut_pole;
  float lows = state.lows;
  float output = state.output;
  for (size_t index = 0; index < samples.size(); index += 2) {
    const float first = (clipped[index] - lows) * (1 - pole);
    const float second = (clipped[index + 1] - lows) * (1 - pole);
    lows = lows * low_pole + (clipped[index] + clipped[index + 1]) * ((1 - low_pole) / 2);
    samples[index] = output * pole + first;
    samples[index + 1] = output = output * (pole * pole) + (first * pole + second);
  }
  state.lows = lows;
  state.output = output;
}

}  // namespace backline::dsp
