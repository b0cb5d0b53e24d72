// What the course of the level says about a sound: that it was played, that it was muted, or that it is left over.
#pragma once

#include <cstdint>

#include "dsp/notes/hearing.hpp"

namespace backline::dsp {

class LevelTrend {
 public:
  /// `settled` is false during a note's attack, whose click dies faster than any string.
  void advance(float level_db, int64_t frame, float hop_s, bool settled);

  /// The sound so far is accounted for, by a note or as noise. A swell counts from here.
  void startAfresh(int64_t frame);

  [[nodiscard]] float levelDb() const { return level_db_; }
  [[nodiscard]] bool isSilent() const;
  [[nodiscard]] bool isMuted() const;

  /// Falling as under a finger that lifts, which also pulls the pitch flat.
  [[nodiscard]] bool isDying() const;

  /// Far below the recent playing, like an open string that rings in sympathy.
  [[nodiscard]] bool isFaint() const;

  /// Whether it has grown enough to have been played, however slowly.
  [[nodiscard]] bool hasSwelled() const;

  /// When it left its softest, or last jumped.
  [[nodiscard]] int64_t swellStart() const { return swell_start_; }

 private:
  float level_db_ = kNoLevelDb;
  float trailing_db_ = kNoLevelDb;
  float playing_db_ = kNoLevelDb;
  float ringing_db_ = kNoLevelDb;  // the least that a free string would have left
  float softest_db_ = kNoLevelDb;
  int64_t swell_start_ = 0;
};

}  // namespace backline::dsp
