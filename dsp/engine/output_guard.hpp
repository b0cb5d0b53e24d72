// The last stage before the device: nothing above full scale, and no NaN, reaches the PA.
#pragma once

#include "dsp/core/frame.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

/// A limiter with no look-ahead, and so no latency. Signal within full scale passes bit for bit.
class OutputGuard {
 public:
  explicit OutputGuard(SampleRate rate);

  void process(StereoBlock audio);

 private:
  size_t hold_frames_;
  float recovery_;
  size_t held_ = 0;
  float gain_ = 1;
};

}  // namespace backline::dsp
