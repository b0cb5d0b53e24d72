// Cabinet: a miked speaker, from an impulse response or built in.
#pragma once

#include <array>

#include "dsp/blocks/cuts.hpp"
#include "dsp/blocks/track.hpp"
#include "dsp/convolution/stereo_convolver.hpp"
#include "dsp/effect/effect.hpp"
#include "dsp/effects/cab/speakers.hpp"

namespace backline::dsp {

class Cab final : public Effect {
 public:
  enum Knob : size_t { kFile, kSpeaker, kLowCut, kHighCut, kLevel, kMix, kRaw };
  static constexpr std::array kParams{
      file("ir", "Response", AssetKind::kImpulseResponse, "An impulse response, mono or stereo, of up to 2 s."),
      choice("speaker", "Speaker", kSpeakerNames, "The built-in cabinet that plays when there is no file.",
             OnChange::kRebuild),
      number("low_cut_hz", "Low cut", {kLowCutOff.value, 500, kLowCutOff.value, "Hz", Taper::kLog},
             "Takes out the boom below this; off at 20."),
      number("high_cut_hz", "High cut", {2000, kHighCutOff.value, kHighCutOff.value, "Hz", Taper::kLog},
             "Takes out the fizz above this; off at 20000."),
      number("level_db", "Level", {-24, 12, 0, "dB"}, "The cabinet's level; at 0 it is about as loud as its input."),
      number("mix", "Mix", {0, 1, 1}, "From the direct signal to the cabinet alone."),
      toggle("raw", "Raw", false, "Plays the file as it is, with no level matching, DC filter or trimming.",
             OnChange::kRebuild),
  };
  static const EffectType kType;

  explicit Cab(const EffectSetup& setup);

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;
  [[nodiscard]] Seconds longestPause() const override { return length_; }
  [[nodiscard]] Seconds latency() const override { return latency_; }

 private:
  Cab(const ImpulseResponse& response, bool blocks_dc);

  /// All but the mix.
  void colour(StereoBlock block);

  SampleRate rate_;
  Seconds length_;
  Seconds latency_;
  bool blocks_dc_;
  StereoConvolver convolver_;
  GlidingBiquad low_cut_;
  GlidingBiquad high_cut_;
  Smoothed level_;
  Smoothed mix_;
};

}  // namespace backline::dsp
