// Keeps the pick out of a swell. An envelope that is still open from the last note would let the next pluck through for
// the few milliseconds that it takes to notice it and close, so the output may only rise as fast as a swell.
#pragma once

#include <algorithm>

#include "dsp/blocks/one_pole.hpp"
#include "dsp/core/frame.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp::synth {

class PickGuard {
 public:
  explicit PickGuard(SampleRate rate) : rate_(rate), fall_(poleOf(kPeakFall, rate)) {}

  /// A quick attack is meant to have its pick, and the guard gives way as quickly.
  void setAttack(Seconds attack) {
    rise_ = Decibels{kRiseDb / rate_.samples({std::min(attack.value / 2, kSlowestRise.value)})}.gain();
  }

  /// `gain` is the envelope's. Returns it, or less where the output would jump.
  float next(Frame input, float gain) {
    peak_ = std::max(peak_ * fall_, input.peak());
    const float wanted = peak_ * gain;
    allowed_ = std::max(kAlwaysAllowed, std::min(allowed_ * rise_, kHeadroom * wanted));
    return wanted > allowed_ ? allowed_ / peak_ : gain;
  }

  void reset() { peak_ = allowed_ = 0; }

 private:
  // The peak sags by a third between the crests of a low B, which the headroom covers.
  static constexpr Seconds kPeakFall = milliseconds(80);
  static constexpr float kHeadroom = 1.6F;

  // The output may rise this far within half the attack, or within the longest time here.
  static constexpr double kRiseDb = 60;
  static constexpr Seconds kSlowestRise = milliseconds(80);

  static constexpr float kAlwaysAllowed = 0.01F;  // -40 dBFS

  SampleRate rate_;
  float fall_;
  float rise_ = 1;
  float peak_ = 0;
  float allowed_ = 0;
};

}  // namespace backline::dsp::synth
