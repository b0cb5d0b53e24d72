#include "dsp/analysis/onset/onset_judge.hpp"

#include <algorithm>
#include <cmath>

namespace backline::dsp {
namespace {

// All of these are for the default sensitivity. At either end of its travel, a rise or a break must be twice or half
// as large, and every limit on level moves by this much.
constexpr float kSensitivityTravelDb = 12;

/// A rise needs this much over the bands. A mute's click has that too, so it must also keep this share of the power.
constexpr float kAttackRiseDb = 3;
constexpr float kAttackPowerKept = 0.1F;

// What is clearly played, what may be, and what is not. Each is in dB, or in dB against the recent playing.
constexpr float kClearDb = -38;
constexpr float kClearAgainstPlayingDb = -15;
constexpr float kFaintestUnpitchedDb = -52;
constexpr float kFaintestDb = -70;
constexpr float kFaintestAgainstPlayingDb = -33;
constexpr float kPlayingFadesDbPerS = 6;

// A faint rise is confirmed by a pitch after the first of these, or by lasting until the second without falling this
// far. A pick rests on the string for about 50 ms.
constexpr float kFaintPitchedWaitS = 0.025F;
constexpr float kFaintUnpitchedWaitS = 0.07F;
constexpr float kFaintDiesDb = -8;

// The strings of a strum are one onset, unless the later sound is this much louder than the first one's peak.
constexpr float kAttackPeaksS = 0.02F;
constexpr float kBetweenAttacksS = 0.05F;
constexpr float kMuchLouderDb = 15;
constexpr float kBeforeLegatoS = 0.07F;

/// An attack that has fallen this far without a pitch will not have one.
constexpr float kAttackDiesDb = -25;

}  // namespace

OnsetJudge::OnsetJudge(Seconds hop, SampleRate rate)
    : hop_s_(static_cast<float>(hop.value)), rate_(rate), legato_(hop) {}

void OnsetJudge::setSensitivity(double sensitivity) {
  const auto lean = static_cast<float>(leanOf(sensitivity));
  strictness_ = std::exp2(-lean);
  allowance_db_ = kSensitivityTravelDb * lean;
}

std::optional<Onset> OnsetJudge::advance(const Rise& rise, const Pitch& pitch) {
  const float level_db = powerDb(std::max(rise.power, rise.power_before));
  playing_db_ = std::max(level_db, playing_db_ - kPlayingFadesDbPerS * hop_s_);
  heard_s_ += hop_s_;
  last_onset_.age_s += hop_s_;
  if (last_onset_.age_s < kAttackPeaksS) {
    last_onset_.level_db = std::max(last_onset_.level_db, level_db);
  }
  awaits_pitch_ = awaits_pitch_ && level_db > last_onset_.level_db + kAttackDiesDb;

  const std::optional<Settled> settled = legato_.advance(pitch, level_db, rise.mean_db, strictness_);
  if (level_db + allowance_db_ < std::max(kFaintestDb, playing_db_ + kFaintestAgainstPlayingDb)) {
    faint_rise_.reset();
    return std::nullopt;
  }
  if (const auto onset = judgeRise(rise, level_db)) {
    return onset;
  }
  if (faint_rise_) {
    return judgeFaintRise(level_db, settled.has_value());
  }
  return settled ? judgeSettled(*settled, level_db) : std::nullopt;
}

std::optional<Onset> OnsetJudge::judgeRise(const Rise& rise, float level_db) {
  if (rise.mean_db < kAttackRiseDb * strictness_ || rise.power < kAttackPowerKept * rise.power_before ||
      (last_onset_.age_s < kBetweenAttacksS && level_db < last_onset_.level_db + kMuchLouderDb)) {
    return std::nullopt;
  }
  const Mark start{2 * hop_s_, level_db};
  if (level_db + allowance_db_ > std::max(kClearDb, playing_db_ + kClearAgainstPlayingDb)) {
    return report(OnsetKind::kAttack, start);
  }
  if (!faint_rise_ || level_db > faint_rise_->level_db) {
    faint_rise_ = start;
  }
  return std::nullopt;
}

std::optional<Onset> OnsetJudge::judgeFaintRise(float level_db, bool pitched) {
  faint_rise_->age_s += hop_s_;
  const Mark start = *faint_rise_;
  const bool died = level_db < start.level_db + kFaintDiesDb;
  if (!died && start.age_s <= (pitched ? kFaintPitchedWaitS : kFaintUnpitchedWaitS)) {
    return std::nullopt;
  }
  faint_rise_.reset();
  // What sounded from the very first sample did not rise at all: unless it has a pitch, it is the room.
  const bool background = start.age_s > heard_s_ - kAttackPeaksS || level_db + allowance_db_ < kFaintestUnpitchedDb;
  if (died || (background && !pitched)) {
    return std::nullopt;
  }
  const Onset onset = report(OnsetKind::kAttack, start);
  awaits_pitch_ = !pitched;
  return onset;
}

std::optional<Onset> OnsetJudge::judgeSettled(const Settled& settled, float level_db) {
  const bool claimed = awaits_pitch_ || last_onset_.age_s < kBeforeLegatoS;
  awaits_pitch_ = false;
  if (claimed || !settled.new_note) {
    return std::nullopt;
  }
  return report(OnsetKind::kLegato, {settled.since_s, level_db});
}

Onset OnsetJudge::report(OnsetKind kind, Mark start) {
  last_onset_ = start;
  awaits_pitch_ = kind == OnsetKind::kAttack;
  faint_rise_.reset();
  return {kind, rate_.frames(Seconds{start.age_s})};
}

void OnsetJudge::reset() {
  legato_.reset();
  heard_s_ = 0;
  playing_db_ = kSilentDb;
  last_onset_ = {};
  awaits_pitch_ = false;
  faint_rise_.reset();
}

}  // namespace backline::dsp
