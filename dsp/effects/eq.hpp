// Equaliser: two cuts, two shelves and three bells. A band that is flat costs nothing and changes nothing.
#pragma once

#include <array>

#include "dsp/blocks/cuts.hpp"
#include "dsp/blocks/filter_spec.hpp"
#include "dsp/effect/effect.hpp"

namespace backline::dsp {

class Eq final : public Effect {
  static constexpr Range kBoost{-15, 15, 0, "dB"};
  static constexpr Range kWidth{0.3, 8, 1, "", Taper::kLog};

 public:
  enum Knob : size_t {
    kLow,
    kLowHz,
    kLowMid,
    kLowMidHz,
    kLowMidQ,
    kMid,
    kMidHz,
    kMidQ,
    kHighMid,
    kHighMidHz,
    kHighMidQ,
    kHigh,
    kHighHz,
    kLowCut,
    kHighCut,
    kLevel
  };
  static constexpr std::array kParams{
      number("low_db", "Low", kBoost, "Lifts or lowers all that lies below its frequency."),
      number("low_hz", "Low frequency", {40, 500, 120, "Hz", Taper::kLog}, "Where the low shelf has half its effect."),
      number("low_mid_db", "Low mid", kBoost, "Adds body, or takes out mud."),
      number("low_mid_hz", "Low mid frequency", {80, 1000, 300, "Hz", Taper::kLog}, "The centre of the low mid band."),
      number("low_mid_q", "Low mid Q", kWidth, "How narrow the low mid band is."),
      number("mid_db", "Mid", kBoost, "Brings the guitar forward, or scoops it."),
      number("mid_hz", "Mid frequency", {200, 3000, 800, "Hz", Taper::kLog}, "The centre of the mid band."),
      number("mid_q", "Mid Q", kWidth, "How narrow the mid band is."),
      number("high_mid_db", "High mid", kBoost, "Adds bite, or takes out harshness."),
      number("high_mid_hz", "High mid frequency", {800, 10000, 2500, "Hz", Taper::kLog},
             "The centre of the high mid band."),
      number("high_mid_q", "High mid Q", kWidth, "How narrow the high mid band is."),
      number("high_db", "High", kBoost, "Lifts or lowers all that lies above its frequency."),
      number("high_hz", "High frequency", {1000, 12000, 4000, "Hz", Taper::kLog},
             "Where the high shelf has half its effect."),
      number("low_cut_hz", "Low cut", {kLowCutOff.value, 1000, kLowCutOff.value, "Hz", Taper::kLog},
             "Removes what lies below this; off at 20."),
      number("high_cut_hz", "High cut", {1000, kHighCutOff.value, kHighCutOff.value, "Hz", Taper::kLog},
             "Removes what lies above this; off at 20000."),
      number("level_db", "Level", {-24, 12, 0, "dB"}, "The output level."),
  };
  static const EffectType kType;

  explicit Eq(const EffectSetup& setup) : rate_(setup.rate) {}

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;

 private:
  struct Section {
    size_t first_knob;  // its boost; the frequency and the Q follow
    FilterSpec spec;
    GlidingBiquad filter = {};
  };

  void setSection(size_t param, float value, Ramp ramp);

  SampleRate rate_;
  std::array<Section, 5> sections_{{{kLow, {FilterSpec::kLowShelf}},
                                    {kLowMid, {FilterSpec::kBell}},
                                    {kMid, {FilterSpec::kBell}},
                                    {kHighMid, {FilterSpec::kBell}},
                                    {kHigh, {FilterSpec::kHighShelf}}}};
  GlidingBiquad low_cut_;
  GlidingBiquad high_cut_;
  Smoothed level_;
};

}  // namespace backline::dsp
