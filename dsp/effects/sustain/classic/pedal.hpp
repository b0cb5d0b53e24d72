// The sustain pedal of Rau and Das (AES convention paper 9889): after a pluck it waits for a steady pitch, and then
// loops one period in place of the string until the next pluck.
//
// This folder needs nothing but the standard library. The pedal is one plain object of 35 KB that never touches the
// heap, and after its constructor it uses only integers.
#pragma once

#include <cstdint>
#include <optional>

#include "dsp/effects/sustain/classic/period_loop.hpp"
#include "dsp/effects/sustain/classic/period_meter.hpp"
#include "dsp/effects/sustain/classic/pluck_detector.hpp"
#include "dsp/effects/sustain/classic/q15.hpp"

namespace backline::dsp::classic {

class Pedal {
 public:
  /// `rate_hz` is from 8000 to 192000.
  explicit Pedal(int32_t rate_hz);

  /// The whole pedal, a sample at a time.
  Q15 process(Q15 input);

  void setReleaseMs(int32_t release_ms) { plucks_.setReleaseMs(release_ms); }
  void reset();

  // The steps of `process`, for a host with a switch and a mixer of its own.

  struct News {
    bool pluck = false;
    std::optional<Q16Samples> period;  ///< Only while measuring.
  };
  News hear(Q15 input);

  /// Measures until `stopMeasuring` or `capture`, or for at most a second.
  void startMeasuring();
  void stopMeasuring() { measuring_left_ = 0; }
  [[nodiscard]] bool measuring() const { return measuring_left_ > 0; }

  /// The loop that carries on from the last sample heard.
  const PeriodLoop& capture(Q16Samples period);

 private:
  int32_t rate_hz_;
  PluckDetector plucks_;
  PeriodMeter meter_;
  Recent<PeriodLoop::kSamplesNeeded> input_;
  PeriodLoop loop_;
  int32_t measuring_left_ = 0;
  bool looping_ = false;
  int32_t loop_share_ = 0;
};

}  // namespace backline::dsp::classic
