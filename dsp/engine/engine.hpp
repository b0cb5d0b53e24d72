// The audio thread's side of the rig. It never allocates, frees, locks or waits.
#pragma once

#include "dsp/engine/boundary.hpp"
#include "dsp/engine/output_guard.hpp"

namespace backline::dsp {

/// Live, overs are stopped and blocks are timed. Offline, a float file keeps its overs.
enum class Use { kLive, kOffline };

class Engine {
 public:
  Engine(SampleRate rate, Use use, Boundary& boundary);

  /// Any number of frames, with no latency. Commands sent before the first call take effect without a fade.
  void process(std::span<const float> input, std::span<Frame> output);

  /// Tells the engine what share of its time the last device buffer took. Under sustained overload it sheds tails,
  /// the oldest first, before the audio drops out.
  void noteLoad(float share, size_t frames);

 private:
  void obey(const command::AddChain& command);
  void obey(const command::Play& command);
  static void obey(const command::Strike& command);
  static void obey(const command::Insert& command);
  static void obey(const command::Remove& command);
  static void obey(const command::Bypass& command);
  void obey(const command::Set& command);
  void obey(const command::SetGains& command);

  void obeyCommands();
  void takeInput(std::span<const float> input, StereoBlock dry);
  void tap(float sample);
  void mixChains(std::span<const Frame> dry, StereoBlock output);
  void giveOutput(StereoBlock output);
  void handBack();
  [[nodiscard]] Ramp knobRamp() const;

  SampleRate rate_;
  Use use_;
  Boundary& boundary_;
  Linked<Chain> chains_;  // the most recently played first
  Smoothed input_gain_{1};
  Smoothed output_gain_{1};
  OutputGuard guard_;
  Tapped tapped_{};
  size_t tapped_count_ = 0;
  float load_ = 0;
  size_t frames_since_shed_ = 0;
  bool started_ = false;
};

}  // namespace backline::dsp
