#include "dsp/effects/sustain/classic_engine.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/analysis/signal/fir.hpp"

namespace backline::dsp::sustain {
namespace {

constexpr double kMiddleReleaseMs = 100;  // of the pedal's level detector; sensitivity spans a third to three times
constexpr double kAgreeingS = 0.1;        // as long as the pedal's own detector waits
constexpr double kAgreeingRatio = 0.006;
constexpr Seconds kOverlapMemory = milliseconds(15);
constexpr Seconds kMakeUpSmoothing = milliseconds(8);
constexpr float kMostLoopGain = 1.3F;
constexpr double kMakeRoomFall = 0.85;  // a hop: silent well before the next note can be measured

}  // namespace

ClassicEngine::ClassicEngine(Hop hop, OnsetMethod onset_method, PitchMethod pitch_method)
    : hop_(hop), pedal_(static_cast<int32_t>(hop.rate().hz())) {
  constexpr PitchRange kRange{{classic::PeriodMeter::kLowestHz}, {classic::PeriodMeter::kHighestHz}};
  if (onset_method != OnsetMethod::kTracker) {
    onsets_ = makeOnsetDetector(onset_method, hop.rate(), kRange);
  }
  if (pitch_method != PitchMethod::kTracker) {
    pitch_ = makePitchDetector(pitch_method, hop.rate(), kRange);
  }
}

void ClassicEngine::configure(const Settings& settings) {
  settings_ = settings;
  steps_ = EnvelopeSteps(hop_, settings);
  pedal_.setReleaseMs(static_cast<int32_t>(kMiddleReleaseMs * std::pow(3, 1 - 2 * settings.sensitivity)));
  if (onsets_) {
    onsets_->setSensitivity(settings.sensitivity);
  }
}

bool ClassicEngine::advance(const Moment& moment, std::span<float> output) {
  if (moment.orders.release_all) {
    notes_[newest_].envelope.release();
    pedal_.stopMeasuring();
  }
  if (moment.orders.catch_ringing) {
    pedal_.startMeasuring();
    steady_s_ = 0;
  }
  makeUp(moment);
  const std::optional<classic::Q16Samples> period = listen(moment);
  const bool caught = period && moment.level.power() > moment.level.leastNotePower(settings_.sensitivity);
  if (caught) {
    hold(*period, moment.level.power());
  }
  play(1 - newest_, output);
  play(newest_, output);
  return caught;
}

std::optional<classic::Q16Samples> ClassicEngine::listen(const Moment& moment) {
  std::optional<classic::Q16Samples> period;
  bool plucked = false;
  for (const float sample : moment.input) {
    const classic::Pedal::News news = pedal_.hear(classic::toQ15(sample));
    plucked = (onsets_ ? onsets_->hear(sample) : news.pluck) || plucked;
    period = news.period ? news.period : period;
    if (pitch_) {
      pitch_->hear(sample);
    }
  }
  if (!plucked) {
    return pitch_ ? steadyPeriod() : period;
  }
  covered_ = true;
  if (moment.orders.automatic) {
    notes_[newest_].envelope.release();
  }
  if (moment.orders.catch_next) {
    pedal_.startMeasuring();
    steady_s_ = 0;
  }
  return {};
}

std::optional<classic::Q16Samples> ClassicEngine::steadyPeriod() {
  const double hz = pitch_->pitch().frequency_hz;
  steady_s_ += hop_.seconds();
  if (hz < classic::PeriodMeter::kLowestHz || std::abs(hz - steady_hz_) > kAgreeingRatio * hz) {
    steady_hz_ = hz;
    steady_s_ = 0;
  }
  if (!pedal_.measuring() || steady_s_ < kAgreeingS) {
    return {};
  }
  return static_cast<classic::Q16Samples>(hop_.rate().hz() / hz * classic::kOneSample);
}

void ClassicEngine::hold(classic::Q16Samples period, float power) {
  notes_[newest_].envelope.release();
  newest_ = 1 - newest_;
  Note& note = notes_[newest_];
  note.loop = pedal_.capture(period);
  note.envelope.start();
  note.make_up = note.gain = 0;
  overlap_ = {power, power, power};
  covered_ = false;
}

/// The pedal on its own plays the loop in place of the string. Here the string stays, and the loop fills the level up.
void ClassicEngine::makeUp(const Moment& moment) {
  Note& note = notes_[newest_];
  const float goal = settings_.level * note.envelope.level() * sway_.next(hop_, settings_.movement)[0];
  if (!note.envelope.held()) {
    return;
  }
  const std::span<const float> loop = std::span(looped_).first(moment.input.size());
  const auto follow = [&](float& mean, std::span<const float> a, std::span<const float> b) {
    mean += hop_.shareOf(kOverlapMemory) * (dotProduct(a, b) / static_cast<float>(a.size()) + 1e-20F - mean);
  };
  follow(overlap_.string, moment.input, moment.input);
  follow(overlap_.both, moment.input, loop);
  follow(overlap_.loop, loop, loop);

  const float heard = covered_ ? 0 : moment.dry;
  const float along = heard * overlap_.both / overlap_.loop;
  const float across_squared = heard * heard * overlap_.string / overlap_.loop - along * along;
  const float missing = std::sqrt(std::max(goal * goal - across_squared, 0.0F)) - along;
  note.make_up +=
      hop_.shareOf(kMakeUpSmoothing) * (std::clamp(missing, 1e-12F, kMostLoopGain * goal + 1e-12F) - note.make_up);
}

void ClassicEngine::play(size_t index, std::span<float> output) {
  Note& note = notes_[index];
  if (!note.envelope.sounding()) {
    return;
  }
  EnvelopeSteps steps = steps_;
  if (index != newest_ && pedal_.measuring()) {
    steps.release = std::min(steps.release, kMakeRoomFall);
  }
  note.envelope.advance(steps);
  const float slope = (note.make_up * note.envelope.fade() - note.gain) / static_cast<float>(output.size());
  for (size_t at = 0; at < output.size(); ++at) {
    looped_[at] = classic::fromQ15(note.loop.next());
    note.gain += slope;
    output[at] += note.gain * looped_[at];
  }
}

EffectStatus ClassicEngine::status() const {
  using Activity = EffectStatus::Activity;
  if (hasRoom()) {
    return {.activity = pedal_.measuring() ? Activity::kCapturing : Activity::kListening};
  }
  const double hz = hop_.rate().hz() * classic::kOneSample / notes_[newest_].loop.period();
  return {.activity = Activity::kHolding, .layers = 1, .pitch_hz = static_cast<float>(hz)};
}

void ClassicEngine::reset() {
  pedal_.reset();
  if (onsets_) {
    onsets_->reset();
  }
  if (pitch_) {
    pitch_->reset();
  }
  for (Note& note : notes_) {
    note.envelope = {};
  }
  sway_ = {};
  steady_hz_ = steady_s_ = 0;
}

}  // namespace backline::dsp::sustain
