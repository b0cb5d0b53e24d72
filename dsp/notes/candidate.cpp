#include "dsp/notes/candidate.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/analysis/semitones.hpp"

namespace backline::dsp {
namespace {

// A string starts sharp, and the more so the harder the pluck, which also makes its waveform rough. So a semitone's
// zone lies this much above it, after a clean attack and after a noisy one.
constexpr float kCleanSharpness = 0.06F;
constexpr float kNoisySharpness = 0.16F;

/// A pitch that has moved further than this is still on its way.
constexpr float kStillSemitones = 0.3F;

// Time counts in full up to the first distance from a zone's middle, and least from the second.
constexpr float kInTuneSemitones = 0.22F;
constexpr float kBetweenSemitones = 0.42F;
constexpr float kWeightBetween = 0.12F;

// The same for the waveform's misfit.
constexpr float kCleanMisfit = 0.02F;
constexpr float kNoisyMisfit = 0.15F;
constexpr float kWeightNoisy = 0.25F;

// The tuning is an average over this much playing. Its limit keeps a note in concert pitch on its own semitone.
constexpr float kTuningMemoryS = 1.5F;
constexpr float kFurthestTuning = 0.25F;

/// 0 up to `low`, and 1 from `high`.
float shareBetween(float value, float low, float high) { return std::clamp((value - low) / (high - low), 0.0F, 1.0F); }

}  // namespace

void Candidate::advance(const Pitch& pitch, int64_t frame, float hop_s, bool plucked) {
  if (!pitch.voiced) {
    drop();
    return;
  }
  pitch_ = static_cast<float>(midiNumber({pitch.frequency_hz}));
  const float noisy = weighs_ ? shareBetween(static_cast<float>(1 - pitch.confidence), kCleanMisfit, kNoisyMisfit) : 0;
  const float place = pitch_ - tuning_ - (weighs_ && plucked ? std::lerp(kCleanSharpness, kNoisySharpness, noisy) : 0);
  semitone_ = static_cast<int>(std::lround(place));

  if (!present() || std::abs(pitch_ - still_pitch_) > kStillSemitones) {
    if (!present() || semitone_ != still_semitone_) {
      since_ = frame;
      evidence_s_ = 0;
    }
    still_pitch_ = pitch_;
    still_semitone_ = semitone_;
    still_since_ = frame;
  }

  const float off_centre = std::abs(place - static_cast<float>(semitone_));
  const float between = weighs_ ? shareBetween(off_centre, kInTuneSemitones, kBetweenSemitones) : 0;
  evidence_s_ += hop_s * std::pow(kWeightBetween, between) * std::pow(kWeightNoisy, noisy);
}

void Candidate::learnTuning(float hop_s) {
  tuning_ = std::clamp(tuning_ + above(semitone_) * hop_s / kTuningMemoryS, -kFurthestTuning, kFurthestTuning);
}

}  // namespace backline::dsp
