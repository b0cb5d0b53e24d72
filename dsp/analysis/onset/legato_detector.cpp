#include "dsp/analysis/onset/legato_detector.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/analysis/semitones.hpp"

namespace backline::dsp {
namespace {

// A pitch has settled when it has stayed this close for this long. Longer reports a note later, and fewer false ones.
constexpr Seconds kSettleTime = milliseconds(16);
constexpr double kSettlePeriods = 1.5;  // a low note's long window smears a step over two periods
constexpr Seconds kLongestSettleTime = milliseconds(50);
constexpr float kSettledCents = 25;
constexpr float kSettledMisfit = 0.3F;

/// A change takes about this many periods to pass through the tracker, which the times below do not count.
constexpr float kLagPeriods = 2;

/// A long passage between two notes is mostly the end of the first.
constexpr float kLongestLookBackS = 0.04F;

constexpr float kOtherPitchCents = 65;

/// A fret moves the pitch by more than this share of the way within the settle time, or of a tone if the way is longer.
/// The quickest bend moves it by less.
constexpr float kStepShare = 0.55F;

// The waveform is rough, or broken, when it fits this many times worse than usual, and by this much more.
constexpr float kTimesUsualMisfit = 4;
constexpr float kRoughMisfit = 0.03F;
constexpr float kBrokenMisfit = 0.08F;
constexpr float kUsualMisfitShare = 0.05F;  // a hop

// A chord's pitch jumps about by itself, so a step counts only from a clean single note, or with a hint of an attack.
constexpr float kHintOfAttackDb = 1.5F;
constexpr float kSingleNoteMisfit = 0.12F;
constexpr float kShortestNoteS = 0.005F;

// A re-pick shows nothing but its break, so more is asked: a cleaner and longer note before it, a short break, and more
// left ringing than a mute leaves.
constexpr float kRepickedMisfit = 0.05F;
constexpr float kShortestRepickedS = 0.04F;
constexpr float kLongestBreakS = 0.08F;
constexpr float kSoftestRepickDb = -15;

// After this long without a pitch, one that appears is new only if the sound has swelled. Otherwise it is what is left
// of a chord.
constexpr float kRestS = 0.12F;
constexpr float kSwellDb = 6;

/// With no break in the waveform, a leap like this is the tracker changing its mind about one note.
bool isHarmonicInterval(float cents) {
  const float ratio = std::exp2(cents / 1200);
  return std::abs(ratio - std::round(ratio)) < 0.03F * ratio;
}

}  // namespace

LegatoDetector::LegatoDetector(Seconds hop)
    : hop_s_(static_cast<float>(hop.value)),
      cents_(static_cast<size_t>(std::lround(kLongestSettleTime.value / hop.value)) + 1) {}

std::optional<Settled> LegatoDetector::advance(const Pitch& pitch, float level_db, float rise_db, float strictness) {
  const auto misfit = static_cast<float>(1 - pitch.confidence);
  passage_.length_s += hop_s_;
  passage_.worst_misfit = std::max(passage_.worst_misfit, misfit);
  passage_.lowest_db = std::min(passage_.lowest_db, level_db);
  passage_.rise_db = std::max(passage_.rise_db, rise_db);
  voiced_s_ = pitch.voiced ? voiced_s_ + hop_s_ : 0;
  if (!pitch.voiced) {
    return std::nullopt;
  }

  const auto cents = static_cast<float>(centsAbove({pitch.frequency_hz}, kConcertPitch));
  cents_.push(cents);
  const float spread = spreadCents(std::max(kSettleTime.value, kSettlePeriods / pitch.frequency_hz));
  passage_.widest_cents = std::max(passage_.widest_cents, spread);
  const float lag_s = kLagPeriods / static_cast<float>(pitch.frequency_hz);
  const float passage_s = passage_.length_s - lag_s;
  const bool mid_break = misfit > kTimesUsualMisfit * note_.usual_misfit + kRoughMisfit && passage_s < kLongestBreakS &&
                         std::abs(cents - note_.cents) < kOtherPitchCents;
  if (voiced_s_ < kSettleTime.value || spread > kSettledCents || misfit > kSettledMisfit || mid_break) {
    return std::nullopt;
  }

  const bool unbroken = passage_.length_s == hop_s_;
  const Settled settled{!unbroken && isNewNote(cents, level_db, passage_s, strictness),
                        lag_s + std::min(passage_s, kLongestLookBackS)};
  note_ = {.cents = cents,
           .level_db = level_db,
           .usual_misfit = unbroken ? std::lerp(note_.usual_misfit, misfit, kUsualMisfitShare) : misfit,
           .length_s = (settled.new_note ? 0 : note_.length_s) + hop_s_};
  passage_ = {};
  return settled;
}

float LegatoDetector::spreadCents(double over_s) const {
  const auto hops = static_cast<size_t>(std::lround(std::min<double>(over_s + hop_s_, voiced_s_) / hop_s_));
  float lowest = cents_.samples().front();
  float highest = lowest;
  for (const float cents : cents_.samples().first(std::min(hops, cents_.samples().size()))) {
    lowest = std::min(lowest, cents);
    highest = std::max(highest, cents);
  }
  return highest - lowest;
}

bool LegatoDetector::isNewNote(float cents, float level_db, float passage_s, float strictness) const {
  const float interval = std::abs(cents - note_.cents);
  if (interval >= kOtherPitchCents && passage_s < kRestS && passage_.rise_db > kHintOfAttackDb * strictness) {
    return true;
  }
  if (passage_s > kRestS && voiced_s_ < passage_.length_s) {
    return level_db > passage_.lowest_db + kSwellDb;
  }
  if (note_.usual_misfit > kSingleNoteMisfit || note_.length_s < kShortestNoteS) {
    return false;
  }
  const bool broken = passage_.worst_misfit > kTimesUsualMisfit * note_.usual_misfit + kBrokenMisfit * strictness;
  if (interval >= kOtherPitchCents) {
    return broken ||
           (passage_.widest_cents > kStepShare * std::clamp(interval, 100.0F, 200.0F) && !isHarmonicInterval(interval));
  }
  return broken && note_.usual_misfit < kRepickedMisfit && note_.length_s > kShortestRepickedS &&
         passage_s < kLongestBreakS && level_db > note_.level_db + kSoftestRepickDb;
}

void LegatoDetector::reset() {
  cents_.reset();
  voiced_s_ = 0;
  note_ = {};
  passage_ = {};
}

}  // namespace backline::dsp
