// The fixed-point pedal as an engine of the block, with the block's switch, envelope and dry signal.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "dsp/analysis/methods.hpp"
#include "dsp/effects/sustain/classic/pedal.hpp"
#include "dsp/effects/sustain/engine.hpp"
#include "dsp/effects/sustain/envelope.hpp"
#include "dsp/effects/sustain/sway.hpp"

namespace backline::dsp::sustain {

class ClassicEngine final : public Engine {
 public:
  /// The default methods stand for the pedal's own.
  ClassicEngine(Hop hop, OnsetMethod onset_method, PitchMethod pitch_method);

  void configure(const Settings& settings) override;
  bool advance(const Moment& moment, std::span<float> output) override;
  [[nodiscard]] bool hasRoom() const override { return !notes_[newest_].envelope.held(); }
  [[nodiscard]] EffectStatus status() const override;
  void reset() override;

 private:
  struct Note {
    classic::PeriodLoop loop;
    Envelope envelope;
    float make_up = 0;
    float gain = 0;
  };

  /// Running means of the products of the string and the newest loop.
  struct Overlap {
    float string = 0;
    float both = 0;
    float loop = 0;
  };

  std::optional<classic::Q16Samples> listen(const Moment& moment);
  std::optional<classic::Q16Samples> steadyPeriod();
  void hold(classic::Q16Samples period, float power);
  void makeUp(const Moment& moment);
  void play(size_t index, std::span<float> output);

  Hop hop_;
  classic::Pedal pedal_;
  std::unique_ptr<OnsetDetector> onsets_;
  std::unique_ptr<PitchDetector> pitch_;
  double steady_hz_ = 0;
  double steady_s_ = 0;

  Settings settings_;
  EnvelopeSteps steps_;
  Sway sway_;
  std::array<Note, 2> notes_;  // the one that is held, and the one before as it fades
  size_t newest_ = 0;
  std::array<float, Hop::kMaxFrames> looped_{};
  Overlap overlap_;
  bool covered_ = false;  // by a later note, so the input is no longer this one's string
};

}  // namespace backline::dsp::sustain
