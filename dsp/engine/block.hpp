// One effect in a chain, with all that effects have in common: bypass, tails, sleep and recovery.
#pragma once

#include <atomic>
#include <memory>

#include "dsp/effect/effect.hpp"
#include "dsp/engine/cost.hpp"
#include "dsp/engine/fader.hpp"

namespace backline::dsp {

/// Built and destroyed off the audio thread. In between it belongs to that thread, but for `status`, `cost` and
/// `latency`.
/// It starts bypassed and asleep, and a sleeping block is a wire that costs nothing.
class Block {
 public:
  Block(const EffectType& type, const EffectSetup& setup);

  /// Before the audio thread has the block.
  void startTiming() { cost_.start(*effect_); }

  void set(size_t param, float value, Ramp ramp);
  void setBypassed(bool bypassed);

  /// Whether the block's chain has been left for another.
  void setLeft(bool left);

  /// It leaves the chain when it next sleeps.
  void markRemoved() { removed_ = true; }

  /// Fades the tail out now.
  void cutShort();

  /// Completes the fades that are under way.
  void finishFades();

  void sleep();

  /// `starved` says that nothing but silence will reach the block. Returns false if the effect blew up and was reset.
  bool process(StereoBlock audio, bool starved);

  [[nodiscard]] bool asleep() const { return asleep_; }
  [[nodiscard]] bool ringing() const { return rings_ && !asleep_; }
  [[nodiscard]] bool bypassed() const { return bypassed_; }
  [[nodiscard]] bool removed() const { return removed_; }
  [[nodiscard]] bool tailIsCut() const { return cut_short_; }
  [[nodiscard]] EffectStatus status() const { return status_.load(std::memory_order_relaxed); }
  [[nodiscard]] float cost() const { return cost_.share(); }
  [[nodiscard]] Seconds latency() const { return effect_->latency(); }

  Block* next = nullptr;

 private:
  void wake();
  void fadeInputIn();
  void setRingingOut(bool ringing_out);
  void recover();
  void sleepIfEnded(float peak, size_t frames);

  std::unique_ptr<Effect> effect_;
  SampleRate rate_;
  bool rings_;
  CostMeter cost_;

  Fader engaged_{0};
  Fader waking_{1};
  Fader tail_{1};
  size_t quiet_frames_ = 0;
  bool bypassed_ = true;
  bool left_ = false;
  bool removed_ = false;
  bool cut_short_ = false;
  bool asleep_ = true;

  std::atomic<EffectStatus> status_;
  static_assert(std::atomic<EffectStatus>::is_always_lock_free);
};

}  // namespace backline::dsp
