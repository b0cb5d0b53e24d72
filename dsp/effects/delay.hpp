// Delay: echoes that darken as they repeat.
#pragma once

#include <array>
#include <span>

#include "dsp/blocks/delay_line.hpp"
#include "dsp/blocks/loop_limiter.hpp"
#include "dsp/blocks/mix.hpp"
#include "dsp/blocks/one_pole.hpp"
#include "dsp/effect/effect.hpp"
#include "dsp/effect/tempo.hpp"

namespace backline::dsp {

class Delay final : public Effect {
 public:
  enum Knob : size_t { kTime, kFeedback, kMix, kTone, kPingPong, kSync };
  static constexpr std::array kParams{
      followingTempo(
          number("time_ms", "Time", {1, 2000, 380, "ms", Taper::kLog}, "The time from one echo to the next.")),
      number("feedback", "Feedback", {0, 1, 0.35}, "Each echo's level against the one before; at 1 they go on and on."),
      number("mix", "Mix", {0, 1, 0.2}, "The echoes rise to full level at 0.5; above that the dry sound fades."),
      number("tone_hz", "Tone", {500, 20000, 4500, "Hz", Taper::kLog}, "Each repeat loses treble above this."),
      toggle("ping_pong", "Ping-pong", false, "Echoes take turns left and right; one side alone has every other."),
      syncChoice(),
  };
  static const EffectType kType;

  explicit Delay(const EffectSetup& setup);

  void set(size_t param, float value, Ramp ramp) override;
  void process(StereoBlock block) override;
  void reset() override;
  void setRingingOut(bool ringing_out) override;
  [[nodiscard]] Seconds longestPause() const override { return line_.longestLag(); }

 private:
  /// Writes the input to the line, and with it the echo for another round.
  void feed(std::span<const Frame> input, std::span<const Frame> echo);

  [[nodiscard]] float wantedFeedback() const;

  SampleRate rate_;
  DelayLine line_;
  LowPass tone_;
  HighPass dc_block_;
  LoopLimiter limiter_;
  Smoothed feedback_;
  Smoothed ping_pong_;
  Mix mix_;

  Seconds time_;
  float feedback_knob_ = 0;
  bool ringing_out_ = false;
};

}  // namespace backline::dsp
