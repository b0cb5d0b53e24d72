// The three onset methods of the source papers. Each watches the level alone.
#pragma once

#include <cstddef>

#include "dsp/analysis/detectors.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

/// Rau and Das's report: a buffer of 21 ms has four times the spectral energy of the one before it. By Parseval's
/// theorem that ratio is the ratio of the sums of squares, so there is no transform.
class EnergyRatioOnsets final : public OnsetDetector {
 public:
  explicit EnergyRatioOnsets(SampleRate rate);

  bool hear(float sample) override;
  void setSensitivity(double sensitivity) override;
  void reset() override { state_ = {}; }

 private:
  struct State {
    size_t filled = 0;
    float energy = 0;
    float energy_before = 0;
    bool rising = false;
  };

  size_t buffer_size_;
  float threshold_ = 0;
  State state_;
};

/// Rau and Das's AES paper: a sample stands above a leaky integrator's estimate of the level. As printed, that is true
/// at every crest of a steady note, so here the sample must stand well above it, after a spell in which none did.
class LeakyIntegratorOnsets final : public OnsetDetector {
 public:
  explicit LeakyIntegratorOnsets(SampleRate rate);

  bool hear(float sample) override;

  /// Sets the release time, as the paper's knob does.
  void setSensitivity(double sensitivity) override;
  void reset() override;

 private:
  SampleRate rate_;
  size_t calm_needed_;
  float attack_;
  float release_ = 0;
  float level_ = 0;
  size_t calm_left_ = 0;
};

/// Škrabánek's thesis: an envelope follower opens a gate at one threshold and closes it at a lower one.
class EnvelopeGateOnsets final : public OnsetDetector {
 public:
  explicit EnvelopeGateOnsets(SampleRate rate);

  bool hear(float sample) override;

  /// Moves both thresholds together.
  void setSensitivity(double sensitivity) override;
  void reset() override;

  /// In dBFS. A closing threshold above the opening one counts as equal to it.
  void setThresholds(Decibels open, Decibels close);
  [[nodiscard]] bool isOpen() const { return open_; }

 private:
  float release_;
  float opens_at_ = 0;
  float closes_at_ = 0;
  float envelope_ = 0;
  bool open_ = false;
};

}  // namespace backline::dsp
