// Picks the period from among the dips, and stays with it.
//
// Every multiple of the period is a dip as well, and a strong partial makes shallower ones in between. So a longer lag
// has to fit clearly better than a shorter one, and the longer a note has been followed, the more it takes to leave it.
#pragma once

#include "dsp/analysis/period/periodicity.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

struct Period {
  float samples = 0;  ///< 0 for none.
  float misfit = 1;
};

class PeriodFollower {
 public:
  explicit PeriodFollower(SampleRate rate);

  /// Call once a hop. `lull` says that the last few hops are far quieter than those before them, as they are between
  /// the pulses of a low note.
  Period follow(const Periodicity& periodicity, bool lull);

  /// A new note has begun, which may have any pitch.
  void release();

  void reset();

 private:
  struct Note {
    float lag = 0;
    float steadied_lag = 0;
    float followed_s = 0;
    float proven_s = 0;  // for this long, no shorter lag came near to fitting as well
    float lost_s = 0;
  };

  [[nodiscard]] float trust() const;
  const Dip* favourite(const Periodicity& periodicity, const Dip* held);
  [[nodiscard]] bool sharedWithLastNote(const Dip& shorter, const Dip& longer) const;
  bool takesOver(const Dip& rival, bool holding, const Periodicity& periodicity);
  Period hold(const Dip& dip, const Periodicity& periodicity);
  [[nodiscard]] float refined(const Dip& dip, const Periodicity& periodicity) const;

  float rate_hz_;
  float hop_s_;
  Note note_;
  Note rival_;
  Note last_note_;
};

}  // namespace backline::dsp
