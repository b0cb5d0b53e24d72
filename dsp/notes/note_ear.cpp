#include "dsp/notes/note_ear.hpp"

#include <algorithm>
#include <cmath>

namespace backline::dsp {
namespace {

/// The papers' methods are asked as often as the tracker answers.
constexpr Seconds kEarHop{1.0 / 750};

/// A level spans this at least, and a little over a period, so that it has no ripple.
constexpr Seconds kShortestLevelSpan = milliseconds(10);
constexpr double kLevelSpanPeriods = 1.25;

/// Vonk's rule for a repeated note: one window swings 40% further than the one before it.
constexpr float kRepeatedNoteRise = 1.4F;

size_t hopsIn(double seconds) { return static_cast<size_t>(std::ceil(seconds / kEarHop.value)); }

}  // namespace

NoteEar::NoteEar(SampleRate rate, PitchRange range, PitchMethod method)
    : rate_(rate),
      longest_period_hops_(hopsIn(std::max(kShortestLevelSpan.value, kLevelSpanPeriods / range.lowest.value))),
      lows_(2 * longest_period_hops_),
      highs_(2 * longest_period_hops_) {
  if (method == PitchMethod::kTracker) {
    tracker_.emplace(rate, range);
  } else {
    paper_ = makePitchDetector(method, rate, range);
  }
}

bool NoteEar::hearByPaper(float sample) {
  paper_->hear(sample);
  const size_t hop_frames = rate_.frames(kEarHop);
  if (frame_ - hearing_.frame < static_cast<int64_t>(hop_frames)) {
    return false;
  }
  conclude(paper_->pitch());
  const size_t window = longest_period_hops_;
  const bool rising = swing(0, window) > kRepeatedNoteRise * swing(window, window);
  hearing_.onset = rising && !rising_ ? std::optional(Onset{.frames_ago = hop_frames}) : std::nullopt;
  rising_ = rising;
  return true;
}

void NoteEar::conclude(Pitch pitch) {
  lows_.push(std::max(hop_low_, -kBeyondAnySample));
  highs_.push(std::min(hop_high_, kBeyondAnySample));
  hop_low_ = kBeyondAnySample;
  hop_high_ = -kBeyondAnySample;

  size_t hops = longest_period_hops_;
  if (pitch.voiced) {
    hops = std::min(hops, hopsIn(std::max(kShortestLevelSpan.value, kLevelSpanPeriods / pitch.frequency_hz)));
  }
  hearing_ = {.frame = frame_, .pitch = pitch, .level_db = static_cast<float>(Decibels::ofGain(swing(0, hops)).value)};
}

/// Half of peak to peak, which an offset does not change.
float NoteEar::swing(size_t from_age, size_t hops) const {
  float low = kBeyondAnySample;
  float high = -kBeyondAnySample;
  for (size_t age = from_age; age < from_age + hops; ++age) {
    low = std::min(low, lows_.samples()[age]);
    high = std::max(high, highs_.samples()[age]);
  }
  return (high - low) / 2;
}

void NoteEar::setSensitivity(double sensitivity) {
  if (tracker_) {
    tracker_->setSensitivity(sensitivity);
  }
}

void NoteEar::reset() {
  if (tracker_) {
    tracker_->reset();
  } else {
    paper_->reset();
  }
  lows_.reset();
  highs_.reset();
  frame_ = 0;
  hop_low_ = kBeyondAnySample;
  hop_high_ = -kBeyondAnySample;
  rising_ = false;
  hearing_ = {};
}

}  // namespace backline::dsp
