// Guitar synth: one voice, played by the instrument.
//
//   input -+-> keyboard --- pitch, loudness -> oscillator -+-> filter -> amplifier -> mix
//          |       |                                       |     ^           ^
//          +-------|------------- or the guitar itself ----+   ADSR        ADSR
//                  +---------------------- key ------------------+-----------+
#pragma once

#include <array>
#include <memory>
#include <string_view>

#include "dsp/analysis/instrument.hpp"
#include "dsp/analysis/methods.hpp"
#include "dsp/blocks/mix.hpp"
#include "dsp/effect/effect.hpp"
#include "dsp/effects/synth/adsr.hpp"
#include "dsp/effects/synth/oscillator.hpp"
#include "dsp/effects/synth/pick_guard.hpp"
#include "dsp/effects/synth/swept_filter.hpp"

namespace backline::dsp {

namespace synth {
class Keyboard;
}

class Synth final : public Effect {
 public:
  enum Knob : size_t {
    kSource,
    kWave,
    kOctave,
    kSnap,
    kGlide,
    kFilter,
    kCutoff,
    kQ,
    kSweep,
    kFilterAttack,
    kFilterDecay,
    kFilterSustain,
    kFilterRelease,
    kAttack,
    kDecay,
    kSustain,
    kRelease,
    kDynamics,
    kOpen,
    kClose,
    kLevel,
    kMix,
    kInstrument,
    kPitchMethod,
  };
  static constexpr auto kSources = std::to_array<std::string_view>({"oscillator", "guitar"});
  static constexpr auto kWaves = std::to_array<std::string_view>({"saw", "square", "sine"});
  static constexpr auto kFilters =
      std::to_array<std::string_view>({"lowpass", "highpass", "bandpass", "bandreject", "allpass"});
  static constexpr std::array kParams{
      choice("source", "Source", kSources,
             "An oscillator that follows single notes, or the guitar itself, chords too."),
      choice("wave", "Wave", kWaves, "The oscillator's shape."),
      counting(number("octave", "Octave", {-2, 2, 0}, "Shifts the oscillator by whole octaves.")),
      toggle("snap", "Snap", false, "Plays the nearest semitone in place of following bends."),
      number("glide_ms", "Glide", {0, 2000, 0, "ms"},
             "How long the pitch takes from one note of a phrase to the next."),
      choice("filter", "Filter", kFilters, "What the filter lets through."),
      number("cutoff_hz", "Cutoff", {20, 20000, 2000, "Hz", Taper::kLog}, "The filter's corner or centre, at rest."),
      number("q", "Q", {0.5, 12, 1, "", Taper::kLog}, "The filter's resonance, or how narrow its band is."),
      number("sweep_oct", "Sweep", {-6, 6, 1.5, "oct"}, "How far the filter's envelope moves the cutoff at its peak."),
      number("filter_attack_ms", "Filter attack", {1, 5000, 3, "ms", Taper::kLog},
             "How long the sweep takes to reach its peak."),
      number("filter_decay_ms", "Filter decay", {5, 10000, 500, "ms", Taper::kLog},
             "How long it then takes to fall to its sustain."),
      number("filter_sustain", "Filter sustain", {0, 1, 0}, "The share of the sweep that stays while the note lasts."),
      number("filter_release_ms", "Filter release", {5, 10000, 200, "ms", Taper::kLog},
             "How long the sweep takes to return after the note."),
      number("attack_ms", "Attack", {1, 5000, 3, "ms", Taper::kLog}, "How long a note takes to reach its full level."),
      number("decay_ms", "Decay", {5, 10000, 300, "ms", Taper::kLog}, "How long it then takes to fall to its sustain."),
      number("sustain", "Sustain", {0, 1, 1}, "The share of the level that stays while the note lasts."),
      number("release_ms", "Release", {5, 10000, 120, "ms", Taper::kLog},
             "How long the sound takes to die after the note."),
      number("dynamics", "Dynamics", {0, 1, 0.6},
             "How far the oscillator follows the string's level; at 0 every note is equally loud."),
      number("open_db", "Open", {-70, -10, -48, "dB"}, "A note that peaks above this starts the envelopes."),
      number("close_db", "Close", {-70, -10, -60, "dB"}, "A note that falls below this releases them."),
      number("level_db", "Level", {-30, 12, 0, "dB"}, "The level of the synth's voice."),
      number("mix", "Mix", {0, 1, 1}, "From the instrument alone to the synth alone."),
      choice("instrument", "Instrument", kInstrumentNames, "The range of pitches; guitar costs the least.",
             OnChange::kRebuild),
      choice("pitch_method", "Pitch", kPitchMethodNames, "How the pitch is found.", OnChange::kRebuild),
  };
  static const EffectType kType;

  explicit Synth(const EffectSetup& setup);
  ~Synth() override;

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;

 private:
  void listen(float sample);
  Frame nextVoice(Frame input);

  std::unique_ptr<synth::Keyboard> keyboard_;
  synth::Oscillator oscillator_;
  Smoothed guitar_share_;
  synth::SweptFilter filter_;
  synth::Adsr filter_envelope_;
  synth::Adsr envelope_;
  synth::PickGuard pick_guard_;
  Smoothed level_;
  Mix mix_;
};

}  // namespace backline::dsp
