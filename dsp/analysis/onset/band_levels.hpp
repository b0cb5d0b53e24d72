// The power in eight bands, hop by hop, and how far it has just risen above its recent peaks.
//
// Peaks are held for a whole period of the lowest note, so the pulses of a steady note are never a rise. A re-picked or
// softer note adds no power overall, but it does in the bands that the old note had left empty.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "dsp/analysis/instrument.hpp"
#include "dsp/analysis/signal/hop.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

constexpr float kSilentDb = -200;

inline float powerDb(float power) { return power > 0 ? 10 * std::log10(power) : kSilentDb; }

struct Rise {
  float mean_db = 0;       ///< Over the bands; one that fell counts as 0.
  float power = 0;         ///< Of all bands, in the last few hops.
  float power_before = 0;  ///< The same, at its peak before them.
};

class BandLevels {
 public:
  /// A rise is measured across this many hops, and shows for as many. More catch a slower attack.
  static constexpr size_t kRiseHops = 4;

  BandLevels(SampleRate rate, PitchRange range);

  Rise advance(const Hop& hop);
  void reset();

 private:
  using Bands = std::array<float, 8>;

  Bands filter(const Hop& hop);
  [[nodiscard]] Bands peaks(size_t from_age, size_t to_age) const;

  // Two-pole band-passes, laid out by coefficient so that all run at once.
  Bands gain_{};
  Bands feedback1_{};
  Bands feedback2_{};
  Bands output1_{};
  Bands output2_{};
  float input1_ = 0;
  float input2_ = 0;

  std::vector<Bands> powers_;  // one a hop, newest first
};

}  // namespace backline::dsp
