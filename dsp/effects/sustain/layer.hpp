// A voice with its envelope, its glide, and the crossfade to a better measurement of the same sound.
#pragma once

#include <span>

#include "dsp/effects/sustain/envelope.hpp"
#include "dsp/effects/sustain/hop.hpp"
#include "dsp/effects/sustain/voice/voice.hpp"

namespace backline::dsp::sustain {

class Layer {
 public:
  explicit Layer(Hop hop) : hop_(hop), voice_(hop), former_(hop) {}

  /// It starts to rise after `wait`.
  void start(const Voice& voice, Seconds wait);
  void refit(const Voice& voice);

  /// Slides to another pitch, and is released when it gets there.
  void glideAway(float to_hz, Seconds time);
  void release();

  /// Ends within a few milliseconds, to free its place.
  void hurry() { hurried_ = true; }
  void stop() { envelope_ = {}; }

  /// Gives way to a sound of this power that may replace it; 0 brings it back.
  void giveWayTo(float power) { rival_power_ = power; }

  void hear(std::span<const float> input);
  void play(Voicing voicing, EnvelopeSteps steps, std::span<float> output);

  [[nodiscard]] bool held() const { return envelope_.held() && glide_left_s_ <= 0; }
  [[nodiscard]] bool sounding() const { return envelope_.sounding(); }
  [[nodiscard]] float loudness() const { return envelope_.level() * envelope_.fade() * way_; }
  [[nodiscard]] Voice& voice() { return voice_; }
  [[nodiscard]] const Voice& voice() const { return voice_; }

 private:
  void glide();
  void giveWay(const EnvelopeSteps& steps);

  Hop hop_;
  Voice voice_;
  Voice former_;
  float former_share_ = 0;
  Envelope envelope_;
  double wait_s_ = 0;
  double glide_left_s_ = 0;
  float glide_to_hz_ = 0;
  float transpose_ = 1;
  float rival_power_ = 0;
  float way_ = 1;
  bool hurried_ = false;
};

}  // namespace backline::dsp::sustain
