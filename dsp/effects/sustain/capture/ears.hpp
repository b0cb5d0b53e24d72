// Onsets and pitch by the chosen methods, gathered hop by hop.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "dsp/analysis/methods.hpp"
#include "dsp/analysis/tracker.hpp"

namespace backline::dsp::sustain {

struct Heard {
  std::optional<OnsetKind> onset;
  Pitch pitch;
};

class Ears {
 public:
  Ears(SampleRate rate, OnsetMethod onset_method, PitchMethod pitch_method);

  Heard hear(std::span<const float> input);
  void setSensitivity(double sensitivity);
  void reset();

 private:
  std::optional<Tracker> tracker_;  // does whichever job has no detector of its own
  std::unique_ptr<OnsetDetector> onsets_;
  std::unique_ptr<PitchDetector> pitch_;
};

}  // namespace backline::dsp::sustain
