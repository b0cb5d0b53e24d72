// What every pitch method and every onset method offers. All are causal and allocate only when they are made. They
// hear one mono sample at a time, so the caller knows the very sample of each result, whatever the block size.
#pragma once

#include <algorithm>

namespace backline::dsp {

struct Pitch {
  double frequency_hz = 0;  ///< 0 unless voiced.
  double confidence = 0;    ///< From 0 to 1.
  bool voiced = false;

  bool operator==(const Pitch&) const = default;
};

class PitchDetector {
 public:
  virtual ~PitchDetector() = default;

  /// True if this sample completed a new estimate.
  virtual bool hear(float sample) = 0;

  /// The latest estimate.
  [[nodiscard]] virtual Pitch pitch() const = 0;

  /// Forgets all that it heard.
  virtual void reset() = 0;
};

constexpr double kDefaultSensitivity = 0.5;

/// A sensitivity as its distance from the default, from -1 to 1.
constexpr double leanOf(double sensitivity) {
  return 2 * (std::min(1.0, std::max(0.0, sensitivity)) - kDefaultSensitivity);
}

class OnsetDetector {
 public:
  virtual ~OnsetDetector() = default;

  /// True if this sample showed that a note has begun.
  virtual bool hear(float sample) = 0;

  /// From 0 (only hard attacks) to 1 (the lightest touch). May change between any two samples.
  virtual void setSensitivity(double sensitivity) = 0;

  /// Forgets all that it heard, and keeps the sensitivity.
  virtual void reset() = 0;
};

}  // namespace backline::dsp
