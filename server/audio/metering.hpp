// Turns what the audio thread has gathered into meter readings, and runs the tuner off that thread.
#pragma once

#include "dsp/analysis/tuner.hpp"
#include "dsp/engine/patchbay.hpp"
#include "proto/link/event_loop.hpp"
#include "proto/schema/state.pb.h"
#include "server/audio/pump.hpp"

namespace backline {

/// What is left is for the driver, for tails and for blocks that take longer than their mean.
constexpr float kSafeLoad = 0.7F;

/// Empty if the preset, and every change within its bank, fits.
std::string loadWarning(const pb::Loads& loads);

class Metering {
 public:
  Metering(dsp::Patchbay& patchbay, Pump& pump) : patchbay_(patchbay), pump_(pump), tuner_(pump.rate()) {}

  /// What has happened since the last call. The tuner costs nothing unless it is given a reference.
  pb::Meters read(Clock::time_point now, std::optional<dsp::Hertz> tuner_reference);

 private:
  void readLoad(pb::Meters& meters);
  pb::TunerReading readTuner(dsp::Hertz reference);

  dsp::Patchbay& patchbay_;
  Pump& pump_;
  dsp::Tuner tuner_;
  bool tuning_ = false;
  Clock::time_point input_lit_until_;
  Clock::time_point output_lit_until_;
  uint64_t last_frames_ = 0;
  uint64_t last_busy_ns_ = 0;
  double load_ = 0;
};

}  // namespace backline
