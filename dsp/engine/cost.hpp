// What an effect costs to run, as a share of real time.
#pragma once

#include <atomic>

#include "dsp/effect/effect.hpp"

namespace backline::dsp {

class CostMeter {
 public:
  explicit CostMeter(SampleRate rate) : rate_(rate) {}

  /// Times a few blocks of noise and resets the effect, so that the cost is known before a preset is ever played.
  /// From then on `process` keeps the figure up to date.
  void start(Effect& effect);

  /// Runs the effect, now and then against the clock.
  void process(Effect& effect, StereoBlock audio);

  /// For any thread.
  [[nodiscard]] float share() const { return share_.load(std::memory_order_relaxed); }

 private:
  float timed(Effect& effect, StereoBlock audio) const;

  SampleRate rate_;
  unsigned until_timed_ = 0;  // 0 if never
  std::atomic<float> share_ = 0;
};

}  // namespace backline::dsp
