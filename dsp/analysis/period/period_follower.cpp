#include "dsp/analysis/period/period_follower.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/analysis/signal/hop.hpp"

namespace backline::dsp {
namespace {

/// How far a dip may move in a hop, as a share of its lag, and still be the same one.
constexpr float kSameDip = 0.04F;

// Looser limits lock sooner and hold on longer, and give a pitch to more noises.
constexpr float kMisfitToStartEarly = 0.13F;
constexpr float kMisfitToStart = 0.2F;
constexpr float kMisfitToHold = 0.45F;

// It is early until the lags in view reach towards the octave below, and cover this share of the range.
constexpr float kLagsToCheck = 1.8F;
constexpr float kRangeToCheck = 0.35F;

// Between the pulses of a low note, a lag below this share of the longest may see only a ripple. Until the low note can
// show itself, the sign is a dip no deeper than this in the dark view, where the slope of the pulse swamps it.
constexpr float kRippleLag = 0.15F;
constexpr float kRippleDepth = 0.5F;

// A longer lag wins if it fits better by this factor times the root of the lags' ratio. Misfits well below the
// negligible one are all alike. Raising either trades octaves too low for octaves too high.
constexpr float kHandicap = 1.2F;
constexpr float kNegligibleMisfit = 0.03F;

// A note's odd partials may fade long before the rest. Once it has fitted this many times better than any shorter lag
// for this long, it loses most of its handicap, until its waveform breaks.
constexpr float kProofFactor = 6;
constexpr float kProofFloor = 0.003F;
constexpr float kProofS = 0.1F;
constexpr float kNegligibleOnceProven = 0.01F;
constexpr float kMisfitToDisprove = 0.1F;

// A note is fully trusted after this long. A rival must then lead for a while, and longest if it lies an octave or more
// below: where one note gives way to the next, the period that they share fits best for a moment.
constexpr float kTrustS = 0.06F;
constexpr float kWaitBelowS = 0.03F;
constexpr float kWaitWhileHeldS = 0.008F;
constexpr float kWaitOnceLostS = 0.002F;
constexpr float kForgetS = 0.04F;

// The last note may ring on under the new one for this long, and spoil its fit by this much.
constexpr float kRingsOnS = 1;
constexpr float kMisfitOverRinging = 0.4F;

/// A short period is measured over as many of its repeats as fit in this.
constexpr float kRefineOverS = 0.004F;

// The period trails small changes by this long, which hides a string's beating. It is never far behind: the gap that
// closes within one hop is 15 cents.
constexpr float kSteadyingS = 0.03F;
constexpr float kGapClosedAtOnce = 0.0087F;

bool isMultiple(float longer, float shorter) {
  const float ratio = longer / shorter;
  return std::abs(ratio - std::round(ratio)) < 0.015F * ratio;
}

bool mayBeRipple(const Dip& dip, const Periodicity& periodicity, bool lull) {
  const float longest = periodicity.longestLag();
  return dip.lag < kRippleLag * longest && (lull || (periodicity.reach() < longest && dip.dark_depth < kRippleDepth));
}

}  // namespace

PeriodFollower::PeriodFollower(SampleRate rate)
    : rate_hz_(static_cast<float>(rate.hz())), hop_s_(kHopSamples / rate_hz_) {}

Period PeriodFollower::follow(const Periodicity& periodicity, bool lull) {
  last_note_.lost_s += hop_s_;
  const Dip* held = periodicity.dipNear(note_.lag, note_.lag * kSameDip);
  if (held != nullptr && held->misfit() > kMisfitToHold) {
    held = nullptr;
  }

  const Dip* best = favourite(periodicity, held);
  if (best == nullptr || best == held || mayBeRipple(*best, periodicity, lull)) {
    rival_ = {};
  } else if (takesOver(*best, held != nullptr, periodicity)) {
    const Note winner = rival_;
    release();
    note_ = winner;
    held = best;
  }
  if (held != nullptr) {
    return hold(*held, periodicity);
  }

  note_.lost_s += hop_s_;
  if (note_.lag > 0 && note_.lost_s > kForgetS) {
    release();
  }
  return {};
}

float PeriodFollower::trust() const { return std::min(1.0F, note_.followed_s / kTrustS); }

const Dip* PeriodFollower::favourite(const Periodicity& periodicity, const Dip* held) {
  const std::span<const Dip> dips = periodicity.dips();
  if (dips.empty()) {
    return nullptr;
  }
  const Dip* best = dips.data();
  for (const Dip& dip : dips.subspan(1)) {
    // Both are judged in one blend, or the darker view alone would make the longer lag look better.
    const float blend = dip.brightness > 0 ? (best->brightness + dip.brightness) / 2 : 0;
    const float shorter = best->misfitAt(blend);
    const float longer = dip.misfitAt(blend);
    float handicap = kHandicap * std::sqrt(dip.lag / best->lag);
    float negligible = kNegligibleMisfit;
    if (best == held) {
      handicap *= 1 + trust();
    } else if (&dip == held) {
      note_.proven_s += shorter > kProofFactor * (longer + kProofFloor) ? hop_s_ : 0;
      const float proof = std::min(1.0F, note_.proven_s / kProofS);
      handicap = std::lerp(handicap, kHandicap, proof);
      negligible = std::lerp(negligible, kNegligibleOnceProven, proof);
    }
    if ((longer + negligible) * handicap < shorter + negligible && !sharedWithLastNote(*best, dip)) {
      best = &dip;
    }
  }
  return best;
}

// Two strings that ring together repeat at a common multiple of their periods, which is a note that nobody played.
bool PeriodFollower::sharedWithLastNote(const Dip& shorter, const Dip& longer) const {
  const float last = last_note_.lag;
  return last > 0 && last_note_.lost_s < kRingsOnS && shorter.misfit() < kMisfitOverRinging &&
         longer.lag > 1.5F * last && isMultiple(longer.lag, last) && isMultiple(longer.lag, shorter.lag) &&
         !isMultiple(std::max(shorter.lag, last), std::min(shorter.lag, last));
}

bool PeriodFollower::takesOver(const Dip& rival, bool holding, const Periodicity& periodicity) {
  const bool same = std::abs(rival.lag - rival_.lag) < kSameDip * rival.lag;
  rival_ = {.lag = rival.lag, .steadied_lag = rival.lag, .followed_s = same ? rival_.followed_s + hop_s_ : 0};

  float wait_s = holding ? kWaitWhileHeldS : kWaitOnceLostS;
  if (rival.lag > 2 * (1 - kSameDip) * note_.lag) {
    wait_s = kWaitBelowS;
  }
  const float longest = periodicity.longestLag();
  const bool early = periodicity.reach() < std::clamp(kLagsToCheck * rival.lag, kRangeToCheck * longest, longest);
  return rival_.followed_s >= wait_s * trust() && rival.misfit() < (early ? kMisfitToStartEarly : kMisfitToStart);
}

Period PeriodFollower::hold(const Dip& dip, const Periodicity& periodicity) {
  note_.lag = dip.lag;
  note_.followed_s += hop_s_;
  note_.lost_s = 0;
  if (dip.misfit() > kMisfitToDisprove) {
    note_.proven_s = 0;
  }
  const float gap = refined(dip, periodicity) - note_.steadied_lag;
  const float urgency = gap / (kGapClosedAtOnce * dip.lag);
  note_.steadied_lag += gap * std::min(1.0F, hop_s_ / std::min(kSteadyingS, note_.followed_s) + urgency * urgency);
  return {note_.steadied_lag, dip.misfit()};
}

float PeriodFollower::refined(const Dip& dip, const Periodicity& periodicity) const {
  float lag = dip.lag;
  for (int doubling = 1;; ++doubling) {
    const auto repeats = static_cast<float>(1 << doubling);
    const Dip* repeat = repeats * lag < kRefineOverS * rate_hz_ ? periodicity.dipNear(repeats * lag, 0.5F) : nullptr;
    if (repeat == nullptr || repeat->misfit() > 2 * dip.misfit() + kNegligibleMisfit) {
      return lag;
    }
    lag = repeat->lag / repeats;
  }
}

void PeriodFollower::release() {
  if (note_.followed_s >= kTrustS) {
    last_note_ = note_;
  }
  note_ = {};
  rival_ = {};
}

void PeriodFollower::reset() {
  note_ = {};
  rival_ = {};
  last_note_ = {};
}

}  // namespace backline::dsp
