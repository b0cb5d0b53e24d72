// Turns a pluck into a voice. A guess at the partials is tried in silence, and is only offered if it predicts the
// input, which hiss, a scrape or a wrong pitch cannot do.
//
// The first guess is the harmonics of the tracked pitch, which catches a single note at once. Two looks at the spectrum
// follow, a quick one and a fine one; they catch chords, and replace the first guess where they fit better.
#pragma once

#include <optional>
#include <span>

#include "dsp/analysis/detectors.hpp"
#include "dsp/effects/sustain/capture/input_level.hpp"
#include "dsp/effects/sustain/capture/partial_finder.hpp"
#include "dsp/effects/sustain/capture/trial.hpp"
#include "dsp/effects/sustain/hop.hpp"
#include "dsp/effects/sustain/voice/voice.hpp"

namespace backline::dsp::sustain {

/// Why a search starts.
enum class Cue {
  kPluck,
  kSoftStart,  ///< A sound has begun with no attack.
  kPress,      ///< The player asks for what is ringing, even if it is held already.
  kStrum,      ///< Another string of the strum that is held.
  kLegato,     ///< The held string has gone to another fret.
};

/// What a voice on offer is to the newest one that is held.
enum class Catch { kNewLayer, kReplacement, kBetterFit };

class NoteCatcher {
 public:
  explicit NoteCatcher(Hop hop) : hop_(hop), finder_(hop), trial_(hop, PartialFinder::kLongestWindow) {}

  /// The sound has changed, so what came before is of no use. Ends a search.
  void noteBegins();
  void search(Cue cue, const InputLevel& level);
  void cancel();

  struct Scene {
    std::span<const float> input;  ///< One hop.
    Pitch pitch;
    float power;
    float least_power;  ///< For a note.
    const Voice* held;  ///< The newest, or null.
  };

  /// Returns a value when `voice()` is ready to be held.
  std::optional<Catch> hear(const Scene& scene);

  [[nodiscard]] const Voice& voice() const { return trial_.voice(); }

  /// True until the search has caught something or given up.
  [[nodiscard]] bool searching() const { return stage_ == Stage::kSearching; }

  void reset();

 private:
  enum class Stage { kIdle, kSearching, kRefining };
  enum class Guess { kHarmonics, kSpectrum };

  void guessHarmonics(Pitch pitch);
  void look(const Scene& scene);
  std::optional<Catch> judge(const Scene& scene);
  Catch accept(const Scene& scene);
  [[nodiscard]] bool loudEnough(const Scene& scene) const;
  [[nodiscard]] bool isNote(const Scene& scene) const;
  [[nodiscard]] bool isNews(const Scene& scene) const;
  [[nodiscard]] bool worthRefitting(const Voice& held) const;
  [[nodiscard]] bool fitsBetter(const Voice& held) const;
  [[nodiscard]] bool carriesOn(const Voice& held) const;
  [[nodiscard]] float powerToHold(const Voice* held) const;

  Hop hop_;
  PartialFinder finder_;
  Trial trial_;
  Stage stage_ = Stage::kIdle;
  Cue cue_ = Cue::kPluck;
  PowerRange before_;
  Guess guess_ = Guess::kHarmonics;  // on trial
  Guess caught_ = Guess::kHarmonics;
  bool carried_on_ = false;  // the catch is the held string at another fret, and keeps its level
  bool rough_ = false;       // what is held comes from the quick look, and awaits the fine one
  double age_s_ = 0;
  double give_up_s_ = 0;  // these two are ages of the note
  double next_look_s_ = 0;
  double steady_s_ = 0;
  double steady_hz_ = 0;
};

}  // namespace backline::dsp::sustain
