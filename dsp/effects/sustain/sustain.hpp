// Sustain: holds the note or chord that was played for as long as it is wanted.
#pragma once

#include <array>
#include <memory>

#include "dsp/analysis/methods.hpp"
#include "dsp/blocks/one_pole.hpp"
#include "dsp/effect/effect.hpp"
#include "dsp/effects/sustain/engine.hpp"

namespace backline::dsp {

class Sustain final : public Effect {
 public:
  enum Knob : size_t {
    kMode,
    kHold,
    kLayers,
    kSensitivity,
    kLevel,
    kDry,
    kRise,
    kRelease,
    kDecay,
    kGlide,
    kMovement,
    kHandMute,
    kEngine,
    kOnsetMethod,
    kPitchMethod,
  };
  static constexpr auto kModes = std::to_array<std::string_view>({"auto", "hold", "latch"});
  static constexpr auto kEngines = std::to_array<std::string_view>({"partials", "classic"});
  static constexpr std::array kParams{
      choice("mode", "Mode", kModes,
             "Auto holds every note, hold holds while the switch is down, and latch adds a layer at each press."),
      toggle("hold", "Hold", false, "The hold switch. In auto it keeps what is held; in latch a long press clears.",
             OnChange::kHoldSwitch),
      counting(number("layers", "Layers", {1, sustain::kMaxLayers, 1}, "How many sounds are held at once.")),
      number("sensitivity", "Sensitivity", {0, 1, kDefaultSensitivity}, "How light a touch counts as a note."),
      number("level_db", "Level", {-30, 6, 0, "dB"}, "The held level, against that of the note as it was played."),
      number("dry", "Dry", {0, 1, 1}, "How much of the instrument itself is heard."),
      number("rise_ms", "Rise", {5, 4000, 40, "ms", Taper::kLog}, "How long the held sound takes to come in."),
      number("release_ms", "Release", {20, 10000, 250, "ms", Taper::kLog},
             "How long a sound that is let go takes to fall by 60 dB."),
      number("decay_s", "Decay", {0.5, sustain::kForEver.value, sustain::kForEver.value, "s", Taper::kLog},
             "How long a held sound takes to fall by 60 dB; at the top it lasts for ever."),
      number("glide_ms", "Glide", {0, 2000, 0, "ms"}, "How long the held sound takes to slide to the next note."),
      number("movement", "Movement", {0, 1, 0.1}, "How much the held sound slowly breathes."),
      toggle("hand_mute", "Hand mute", false, "In auto, stopping the strings with a hand ends the held sound."),
      choice("engine", "Engine", kEngines,
             "Partials holds notes and chords; classic loops one period of a single note in 16 bits.",
             OnChange::kRebuild),
      choice("onset_method", "Onsets", kOnsetMethodNames, "How a new note is noticed.", OnChange::kRebuild),
      choice("pitch_method", "Pitch", kPitchMethodNames, "How a single note's pitch is found.", OnChange::kRebuild),
  };
  static const EffectType kType;

  explicit Sustain(const EffectSetup& setup);

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;
  void setRingingOut(bool ringing_out) override { rules_.setRingingOut(ringing_out); }
  [[nodiscard]] EffectStatus status() const override { return engine_->status(); }

 private:
  void finishHop();

  sustain::Hop hop_;
  std::unique_ptr<sustain::Engine> engine_;
  sustain::Settings settings_;
  sustain::SwitchRules rules_;
  sustain::InputLevel level_;
  HighPass dc_block_;
  Smoothed dry_;
  std::array<Frame, sustain::Hop::kMaxFrames> heard_{};
  std::array<float, sustain::Hop::kMaxFrames> input_{};
  std::array<float, sustain::Hop::kMaxFrames> held_{};
  size_t filled_ = 0;
};

}  // namespace backline::dsp
