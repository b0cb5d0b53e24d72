#include "dsp/effects/synth/keyboard.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/analysis/semitones.hpp"
#include "dsp/effects/synth/oscillator.hpp"

namespace backline::dsp::synth {
namespace {

/// With no dynamics, every note sounds like one that peaks here: a firm pluck on a well-set input.
constexpr float kEvenPeakDb = -14;

/// A string's peaks stand about this much higher over its RMS level than a sine's do.
constexpr float kStringCrestDb = 6;

/// Longer hides more of a string's beating, and follows a palm mute later.
constexpr Seconds kLevelSmoothing = milliseconds(10);

/// Snapping lets go of a semitone this far from it, so that a pitch half way between two does not trill.
constexpr float kSnapHoldSemitones = 0.65F;

/// Notes with less silence than this between them are one phrase, and glide.
constexpr Seconds kLongestGlidedRest = milliseconds(100);

/// A glide of any width stays one note.
constexpr int kEndlessReach = 128;

}  // namespace

Keyboard::Keyboard(SampleRate rate, PitchRange range, PitchMethod method)
    : rate_(rate), ear_(rate, range, method), segmenter_(rate, method), cycles_per_frame_(Oscillator::kSlowest) {
  segmenter_.setBendRange(kEndlessReach);
}

Keyboard::Touch Keyboard::play(const Hearing& hearing) {
  const Ramp hop{static_cast<size_t>(hearing.frame - std::exchange(last_hearing_, hearing.frame))};
  open_ = hearing.level_db > (open_ ? std::min(settings_.close_db, settings_.open_db) : settings_.open_db);
  const bool began = segmenter_.advance(hearing).began;
  const Segmenter::Note* note = segmenter_.note();
  if (open_ && note != nullptr) {
    followPitch(*note, began, hop);
    followLevel(*note, began && (note->attacked || !down_) ? hop : Ramp{rate_.frames(kLevelSmoothing)});
    down_until_ = hearing.frame;
  }

  const bool was_down = std::exchange(down_, open_ && (note != nullptr || !settings_.needs_pitch));
  const bool attacked = settings_.needs_pitch ? began && note != nullptr && note->attacked
                                              : hearing.onset && hearing.onset->kind == OnsetKind::kAttack;
  if (down_ && (attacked || !was_down)) {
    return Touch::kPress;
  }
  return was_down && !down_ ? Touch::kLetGo : Touch::kNone;
}

void Keyboard::followPitch(const Segmenter::Note& note, bool began, Ramp hop) {
  float aim = note.pitch;
  if (settings_.snap) {
    aim = std::round(began || std::abs(note.pitch - aim_) > kSnapHoldSemitones ? note.pitch : aim_);
  }
  const bool in_phrase =
      aim_ > 0 && last_hearing_ - down_until_ < static_cast<int64_t>(rate_.frames(kLongestGlidedRest));
  if (!in_phrase) {
    glide_left_ = 0;
  } else if (began || (settings_.snap && aim != aim_)) {
    glide_from_ = aim_ + glide_from_ * static_cast<float>(glide_left_) - aim;
    glide_left_ = 1;
  }
  aim_ = aim;
  glide_left_ =
      std::max(0.0, glide_left_ - static_cast<double>(hop.frames) / std::max(1.0, rate_.samples(settings_.glide)));

  const double semitones = aim_ + glide_from_ * glide_left_ + 12 * settings_.octave - midiNumber(kConcertPitch);
  double cycles = rate_.cyclesPerSample(kConcertPitch) * std::exp2(semitones / 12);
  while (cycles > Oscillator::kFastest) {
    cycles /= 2;
  }
  const bool leaps = !in_phrase || (began && glide_left_ == 0);
  cycles_per_frame_.set(std::max(Oscillator::kSlowest, static_cast<float>(cycles)), leaps ? Ramp{} : hop);
}

void Keyboard::followLevel(const Segmenter::Note& note, Ramp ramp) {
  const float peak_db = std::lerp(kEvenPeakDb, std::min(0.0F, note.level_db), settings_.dynamics);
  peak_.set(Decibels{peak_db - kStringCrestDb}.gain(), ramp);
}

void Keyboard::reset() {
  ear_.reset();
  segmenter_.reset();
  last_hearing_ = down_until_ = 0;
  open_ = down_ = false;
  aim_ = 0;
  cycles_per_frame_ = Smoothed(Oscillator::kSlowest);
  peak_ = {};
}

}  // namespace backline::dsp::synth
