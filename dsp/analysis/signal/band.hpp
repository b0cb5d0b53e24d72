// A mono filter of gentle slopes. It rings for no time at all, which a period detector could mistake for a note.
#pragma once

#include <array>

#include "dsp/blocks/one_pole.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

/// Two one-pole high-passes and two one-pole low-passes in a row.
class Band {
 public:
  struct Corners {
    std::array<Hertz, 2> low;
    std::array<Hertz, 2> high;
  };

  Band(const Corners& corners, SampleRate rate)
      : poles_{poleOf(corners.low[0], rate), poleOf(corners.low[1], rate), poleOf(corners.high[0], rate),
               poleOf(corners.high[1], rate)} {}

  float next(float sample) {
    sample -= smooth(0, sample);
    sample -= smooth(1, sample);
    return smooth(3, smooth(2, sample));
  }

  void reset() { states_ = {}; }

 private:
  float smooth(size_t stage, float sample) {
    return states_[stage] = states_[stage] * poles_[stage] + sample * (1 - poles_[stage]);
  }

  std::array<float, 4> poles_;
  std::array<float, 4> states_{};
};

}  // namespace backline::dsp
