// Turns a pluck into a voice. A guess at the partials is tried in silence, and is only offered if it predicts the
// input, which hiss, a scrape or a wrong pitch cannot do.
//
// The first guess is the harmonics of the tracked pitch, which catches a single note at once. Two looks at the spectrum
// follow, a quick one and a fine one; they catch chords, and replace the first guess where they fit better.
#pragma once

#include <optional>
#include <span>

#include "dsp/analysis/detectors.hpp"
#include "dsp/analysis/signal/history.hpp"
#include "dsp/effects/sustain/capture/input_level.hpp"
#include "dsp/effects/sustain/capture/partial_finder.hpp"
#include "dsp/effects/sustain/hop.hpp"
#include "dsp/effects/sustain/voice/voice.hpp"

namespace backline::dsp::sustain {

/// What a voice on offer is to the newest one that is held.
enum class Catch {
  kNewNote,    ///< Another layer.
  kPressed,    ///< Another layer, even if it is the same sound again.
  kMovedNote,  ///< The same string at another fret, or the rest of a strum: it takes that one's layer.
  kBetterFit,  ///< The same sound, measured better.
};

class NoteCatcher {
 public:
  explicit NoteCatcher(Hop hop);

  /// The sound has changed, so what came before is of no use. Ends a search.
  void noteBegins(Seconds ago = {});

  /// Starts to search for the sound that is ringing. If `inherited_power` is not 0, a sound which carries on from the
  /// one before is held that loud, and any other is ignored.
  void search(Catch kind, const InputLevel& level, float inherited_power = 0);
  void cancel();

  struct Scene {
    std::span<const float> input;  ///< One hop.
    Pitch pitch;
    const InputLevel& level;
    float sensitivity;
    const Voice* newest;  ///< Null if nothing is held.
  };

  /// Returns a value when `voice()` is ready to be held.
  std::optional<Catch> hear(const Scene& scene);

  [[nodiscard]] const Voice& voice() const { return trial_; }

  /// True until the search has caught something or given up.
  [[nodiscard]] bool searching() const { return stage_ == Stage::kSearching; }

  void reset();

 private:
  enum class Stage { kIdle, kSearching, kRefining };
  enum class Guess { kNone, kHarmonics, kSpectrum };

  void guess(const Scene& scene);
  void look(const Scene& scene);
  void startTrial(Guess guess, const Partials& seed, size_t hops_ago);
  void catchUp();
  std::optional<Catch> judge(const Scene& scene);
  [[nodiscard]] bool isNote(const Scene& scene) const;
  [[nodiscard]] bool isNews(const Voice& held, float power) const;
  [[nodiscard]] bool worthRefitting(const Voice& held) const;
[[nodiscard]] bool fitsBetter(const Voice& held) const;
  [[nodiscard]] float powerToHold(const Scene& scene) const;

  Hop hop_;
  History history_;
  PartialFinder finder_;
  Voice trial_;
  Stage stage_ = Stage::kIdle;
  Catch kind_ = Catch::kNewNote;
  Guess on_trial_ = Guess::kNone;
  Guess caught_ = Guess::kNone;
  size_t hops_behind_ = 0;  // the trial starts in the past
  double age_s_ = 0;
  double give_up_s_ = 0;  // these three are ages of the note
  double next_look_s_ = 0;
  double verdict_s_ = 0;
  double steady_s_ = 0;
  double steady_hz_ = 0;
  float power_before_ = 0;
  float inherited_power_ = 0;
};

}  // namespace backline::dsp::sustain
