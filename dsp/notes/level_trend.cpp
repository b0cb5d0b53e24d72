#include "dsp/notes/level_trend.hpp"

#include <algorithm>

namespace backline::dsp {
namespace {

/// Below the noise of a quiet pickup.
constexpr float kInaudibleDb = -72;

// No free string falls faster than this. Beating takes it below that slope for a moment, and a hand much further.
constexpr float kFastestDecayDbPerS = 80;
constexpr float kMutedDb = -18;

// A level that trails by this time lies this much higher where it falls by 150 dB a second.
constexpr float kTrailsS = 0.008F;
constexpr float kDyingDb = -1.2F;

// Higher ignores more of the strings' noises, and delays a soft note after a loud one.
constexpr float kFaintDb = -22;
constexpr float kPlayingFallsDbPerS = 20;  // as a ringing string does, so that its trills and slides count

constexpr float kSwollenDb = 9;
constexpr float kStillSoftestDb = 2;

/// A pluck rises by more than this in a hop. What came before it was the pick touching the string.
constexpr float kJumpDb = 4;

}  // namespace

void LevelTrend::advance(float level_db, int64_t frame, float hop_s, bool settled) {
  trailing_db_ = std::max(level_db, trailing_db_ + (level_db - trailing_db_) * hop_s / kTrailsS);
  playing_db_ = std::max(level_db, playing_db_ - kPlayingFallsDbPerS * hop_s);
  ringing_db_ = settled ? std::max(level_db, ringing_db_ - kFastestDecayDbPerS * hop_s) : level_db;
  softest_db_ = std::max(kInaudibleDb, std::min(softest_db_, level_db));
  if (level_db < softest_db_ + kStillSoftestDb || level_db > level_db_ + kJumpDb) {
    swell_start_ = frame;
  }
  level_db_ = level_db;
}

void LevelTrend::startAfresh(int64_t frame) {
  softest_db_ = level_db_;
  swell_start_ = frame;
}

bool LevelTrend::isSilent() const { return level_db_ < kInaudibleDb; }

bool LevelTrend::isMuted() const { return isSilent() || level_db_ < ringing_db_ + kMutedDb; }

bool LevelTrend::isDying() const { return level_db_ < trailing_db_ + kDyingDb; }

bool LevelTrend::isFaint() const { return level_db_ < playing_db_ + kFaintDb; }

bool LevelTrend::hasSwelled() const { return level_db_ > softest_db_ + kSwollenDb; }

}  // namespace backline::dsp
