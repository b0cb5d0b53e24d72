// Inputs that make an effect show its workings.
#pragma once

#include <algorithm>
#include <cmath>

#include "tests/support/pedal.hpp"

namespace backline::test {

inline Signal impulseThenSilence(double seconds, dsp::SampleRate rate = kTestRate) {
  Signal signal = silence(seconds, rate);
  signal.front() = 0.25F;
  return signal;
}

inline float peakOf(std::span<const float> signal) { return dsp::Decibels{peakDb(signal)}.gain(); }

/// Plays a steady slope into a wet-only effect of unit gain. How far the output lies below it is the lag.
class LagProbe {
 public:
  explicit LagProbe(const dsp::EffectType& type, std::string_view settings) : pedal_(type, settings) { next(0.05); }

  /// Each side's lag in milliseconds, frame by frame.
  StereoSignal next(double seconds) {
    constexpr float kRisePerFrame = 0x1p-20F;
    Signal slope = silence(seconds);
    std::generate(slope.begin(), slope.end(), [&] { return height_ += kRisePerFrame; });
    StereoSignal lags = pedal_.play(slope);
    for (size_t frame = 0; frame < lags.size(); ++frame) {
      lags[frame] =
          (dsp::Frame::both(slope[frame]) - lags[frame]) * static_cast<float>(1000 / kTestRate.hz() / kRisePerFrame);
    }
    return lags;
  }

  Pedal& pedal() { return pedal_; }

 private:
  Pedal pedal_;
  float height_ = 0;
};

/// The change in pitch that a moving lag causes, in cents, for each millisecond.
inline Signal bendsOf(std::span<const float> lags_ms) {
  const size_t step = kTestRate.frames(dsp::milliseconds(1));
  Signal cents;
  for (size_t frame = step; frame < lags_ms.size(); frame += step) {
    cents.push_back(1200 * std::log2(1 - (lags_ms[frame] - lags_ms[frame - step])));
  }
  return cents;
}

}  // namespace backline::test
