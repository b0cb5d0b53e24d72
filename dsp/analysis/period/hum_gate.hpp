// Tells mains hum from a note. Hum is as periodic as any string, but it is quiet from its start and sits on a multiple
// of 50 or 60 Hz. Up to the third multiple, no note in concert pitch is within 35 cents of those.
#pragma once

#include "dsp/core/units.hpp"

namespace backline::dsp {

class HumGate {
 public:
  explicit HumGate(Seconds hop) : hop_s_(hop.value) {}

  /// Call once a hop, with 0 for no pitch. False for hum, and for anything too faint to have been played.
  bool passes(double frequency_hz, float power, bool just_attacked);

  void reset();

 private:
  struct Tone {
    double mean_hz = 0;
    double length_s = 0;
    float peak_power = 0;
    bool attacked = false;
  };

  [[nodiscard]] bool isHum() const;

  double hop_s_;
  Tone tone_;
  Tone known_hum_;
};

}  // namespace backline::dsp
