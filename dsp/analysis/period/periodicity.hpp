// The lags at which a signal comes near to repeating: the candidates for its period.
//
// No one filter suits every note. A high note is best seen without the lows, where a guitar's body, the thump of the
// pick and mains hum lie. A low note is best seen without the highs, where fret buzz and a stiff string's sharp
// partials lie. So there are two views, a bright and a dark one, and each lag is judged in the blend that suits it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "dsp/analysis/instrument.hpp"
#include "dsp/analysis/period/difference.hpp"
#include "dsp/analysis/signal/band.hpp"
#include "dsp/analysis/signal/hop.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

/// A misfit is 0 for an exact repeat and about 1 for noise.
struct Dip {
  float lag = 0;         ///< In samples.
  float brightness = 0;  ///< The bright view's share in the blend that suits this lag.
  float dark_misfit = 1;
  float bright_misfit = 1;
  float dark_depth = 0;  ///< How far the dark view falls to this lag from half of it: 2 for a pure tone.

  [[nodiscard]] float misfitAt(float blend) const { return dark_misfit + blend * (bright_misfit - dark_misfit); }
  [[nodiscard]] float misfit() const { return misfitAt(brightness); }
};

class Periodicity {
 public:
  Periodicity(SampleRate rate, PitchRange range);

  /// Takes the next hop, and looks only at the latest `age` samples.
  void advance(const Hop& hop, size_t age);

  /// Those in range, shortest lag first.
  [[nodiscard]] std::span<const Dip> dips() const { return std::span(dips_).first(dip_count_); }

  /// The best dip that is within `tolerance` samples of `lag`, or null.
  [[nodiscard]] const Dip* dipNear(float lag, float tolerance) const;

  /// The longest lag that the note is old enough to show, and the longest in range.
  [[nodiscard]] float reach() const { return std::min(static_cast<float>(dark_.curve().size()), longest_lag_); }
  [[nodiscard]] float longestLag() const { return longest_lag_; }

  void reset();

 private:
  void findDips(std::span<const float> curve);
  [[nodiscard]] Dip dipAt(size_t lag) const;

  float shortest_lag_;
  float longest_lag_;
  std::vector<float> brightness_;  // by lag, for as long as it is above 0
  Band dark_band_;
  Band bright_band_;
  Difference dark_;
  Difference bright_;
  std::vector<float> blend_;
  std::array<Dip, 12> dips_;  // a note with more has shown its period long before
  size_t dip_count_ = 0;
};

}  // namespace backline::dsp
