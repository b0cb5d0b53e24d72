#include "dsp/effects/sustain/capture/ears.hpp"

namespace backline::dsp::sustain {

Ears::Ears(SampleRate rate, OnsetMethod onset_method, PitchMethod pitch_method) {
  constexpr PitchRange kRange = rangeOf(Instrument::kAny);
  if (onset_method != OnsetMethod::kTracker) {
    onsets_ = makeOnsetDetector(onset_method, rate, kRange);
  }
  if (pitch_method != PitchMethod::kTracker) {
    pitch_ = makePitchDetector(pitch_method, rate, kRange);
  }
  if (!onsets_ || !pitch_) {
    tracker_.emplace(rate, kRange);
  }
}

Heard Ears::hear(std::span<const float> input) {
  Heard heard;
  for (const float sample : input) {
    if (tracker_ && tracker_->hear(sample).onset && !onsets_) {
      heard.onset = tracker_->onset().kind;
    }
    if (onsets_ && onsets_->hear(sample)) {
      heard.onset = OnsetKind::kAttack;
    }
    if (pitch_) {
      pitch_->hear(sample);
    }
  }
  heard.pitch = pitch_ ? pitch_->pitch() : tracker_->pitch();
  return heard;
}

void Ears::setSensitivity(double sensitivity) {
  if (onsets_) {
    onsets_->setSensitivity(sensitivity);
  } else {
    tracker_->setSensitivity(sensitivity);
  }
}

void Ears::reset() {
  if (tracker_) {
    tracker_->reset();
  }
  if (onsets_) {
    onsets_->reset();
  }
  if (pitch_) {
    pitch_->reset();
  }
}

}  // namespace backline::dsp::sustain
