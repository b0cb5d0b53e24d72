// What an effect is. It only makes its sound: bypass, crossfades, tails and recovery belong to the engine.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "dsp/core/frame.hpp"
#include "dsp/core/smoothed.hpp"
#include "dsp/core/units.hpp"
#include "dsp/effect/param.hpp"

namespace backline::dsp {

/// What a note-driven effect is doing, for the player to see.
struct alignas(8) EffectStatus {
  enum class Activity : uint16_t { kNone, kListening, kCapturing, kHolding };

  Activity activity = Activity::kNone;
  uint16_t layers = 0;
  float pitch_hz = 0;  ///< Of the newest held sound; 0 for one with no single pitch, such as a chord.
};

/// The constructor does all the allocating. Every method but the destructor runs on the audio thread, so none may
/// allocate, lock, throw or take long.
class Effect {
 public:
  Effect() = default;
  Effect(const Effect&) = delete;
  Effect& operator=(const Effect&) = delete;
  virtual ~Effect() = default;

  /// `param` is a position in the effect's declaration, and `value` lies in its range. Before the first block, every
  /// parameter is set once, in order and with no ramp.
  virtual void set(size_t param, float value, Ramp ramp) = 0;

  /// Works in place on 1 to kMaxBlockFrames frames. The result must not depend on where the blocks are cut.
  virtual void process(StereoBlock block) = 0;

  /// Forgets all sound, NaN included, and keeps the parameters.
  virtual void reset() = 0;

  /// True while the effect is bypassed or its preset has been left. A sound that would never end starts to fade.
  virtual void setRingingOut(bool /*ringing_out*/) {}

  /// The longest that the output can be silent while there is still sound to come, such as the wait for an echo.
  [[nodiscard]] virtual Seconds longestPause() const { return {}; }

  /// How far the whole sound is delayed, as by resampling. It never changes, so any thread may ask.
  [[nodiscard]] virtual Seconds latency() const { return {}; }

  [[nodiscard]] virtual EffectStatus status() const { return {}; }
};

struct EffectSetup {
  SampleRate rate;
  std::span<const double> values;  ///< One for each parameter. A constructor reads those that are `OnChange::kRebuild`.
  AssetPtr asset = {};             ///< Of the kind that the effect's file parameter names. Null if no file is chosen.
};

enum class Category { kDynamics, kDrive, kAmp, kCabinet, kFilter, kModulation, kDelay, kReverb, kSustain, kSynth };

/// Decides which side of an effect fades when it is switched off.
enum class Tail {
  kNone,   ///< The output fades.
  kRings,  ///< The input fades, and what is inside rings out.
};

struct EffectType {
  std::string_view id;
  std::string_view name;
  Category category;
  Tail tail;
  std::string_view help;
  std::span<const Param> params;
  std::unique_ptr<Effect> (*construct)(const EffectSetup&);
};

template <typename Kind>
std::unique_ptr<Effect> construct(const EffectSetup& setup) {
  return std::make_unique<Kind>(setup);
}

/// An effect with every parameter at its value, ready to play.
inline std::unique_ptr<Effect> makeEffect(const EffectType& type, const EffectSetup& setup) {
  std::unique_ptr<Effect> effect = type.construct(setup);
  for (size_t param = 0; param < setup.values.size(); ++param) {
    effect->set(param, static_cast<float>(setup.values[param]), Ramp{});
  }
  return effect;
}

}  // namespace backline::dsp
