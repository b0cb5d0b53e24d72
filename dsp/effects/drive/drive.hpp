// Drive: three pedals and four amplifier channels, equally loud at every gain.
#pragma once

#include <array>

#include "dsp/effect/effect.hpp"
#include "dsp/effects/drive/circuit.hpp"

namespace backline::dsp {

class Drive final : public Effect {
 public:
  enum Knob : size_t { kVoicing, kGain, kBass, kMiddle, kTreble, kLevel };
  static constexpr std::array kParams{
      choice("voicing", "Voicing", kVoicingNames,
             "Three pedals, then four amplifier channels; put a cabinet after them for a PA or headphones.",
             OnChange::kRebuild),
      number("gain", "Gain", {0, 1, 0.5}, "How hard it clips; the loudness stays about the same."),
      number("bass_db", "Bass", {-12, 12, 0, "dB"}, "The weight of the low strings."),
      number("middle_db", "Middle", {-12, 12, 0, "dB"}, "From scooped to forward."),
      number("treble_db", "Treble", {-12, 12, 0, "dB"}, "From dark to biting."),
      number("level_db", "Level", {-24, 12, 0, "dB"}, "The output level; at 0 it is about as loud as a dry guitar."),
  };
  static const EffectType kType;

  explicit Drive(const EffectSetup& setup);

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;
  [[nodiscard]] Seconds latency() const override { return {circuit_.lagFrames() / rate_.hz()}; }

 private:
  /// Runs one circuit for both sides for as long as they are the same.
  void clipSides(StereoBlock block, const Track<float>& gain);

  SampleRate rate_;
  const Voicing& voicing_;
  DriveCircuit circuit_;
  float knee_;
  DriveCircuit::State left_;
  DriveCircuit::State right_;
  Smoothed gain_root_;  // the eighth root, so that a straight ramp is nearly even in decibels
  GlidingBiquad bass_;
  GlidingBiquad middle_;
  GlidingBiquad treble_;
  Smoothed level_;
};

}  // namespace backline::dsp
