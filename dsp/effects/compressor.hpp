// Compressor: evens out the playing, and lets notes last.
#pragma once

#include <array>

#include "dsp/blocks/track.hpp"
#include "dsp/effect/effect.hpp"

namespace backline::dsp {

/// Both sides get the same gain. Levels inside are in octaves of amplitude, each about 6 dB.
class Compressor final : public Effect {
 public:
  enum Knob : size_t { kThreshold, kRatio, kAttack, kRelease, kLevel, kMix };
  static constexpr std::array kParams{
      number("threshold_db", "Threshold", {-50, 0, -28, "dB"}, "Peaks above this are turned down."),
      number("ratio", "Ratio", {1, 20, 4, "", Taper::kLog}, "How many dB above the threshold come out as one."),
      number("attack_ms", "Attack", {0.5, 100, 8, "ms", Taper::kLog},
             "How soon it acts; longer lets the pick through."),
      number("release_ms", "Release", {30, 2000, 180, "ms", Taper::kLog}, "How long it takes to recover by 9 dB."),
      number("level_db", "Level", {-24, 12, 0, "dB"}, "The compressed level; at 0 normal playing stays as loud."),
      number("mix", "Mix", {0, 1, 1}, "From dry to compressed only."),
  };
  static const EffectType kType;

  explicit Compressor(const EffectSetup& setup) : rate_(setup.rate) {}

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;

 private:
  /// Rises at once, and falls at the pace of the release.
  Track<float> followPeaks(StereoBlock block);

  /// Turns the cuts that the peaks ask for into those that the attack allows.
  void ease(std::span<float> cuts);

  SampleRate rate_;
  Smoothed threshold_;
  Smoothed slope_;  // the share of the excess that is taken away
  float attack_pole_ = 0;
  float release_pole_ = 0;
  Smoothed level_;
  Smoothed mix_;

  float peak_ = 0;
  float cut_ = 0;
};

}  // namespace backline::dsp
