// Lowers the sample rate by a whole factor, so that analysis costs the same at every rate.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "dsp/analysis/signal/fir.hpp"
#include "dsp/analysis/signal/history.hpp"
#include "dsp/core/units.hpp"
#include "dsp/core/within_reason.hpp"

namespace backline::dsp {

class Decimator {
 public:
  /// Comes as near to `wanted` as a whole factor allows, and never raises the rate.
  Decimator(SampleRate input, SampleRate wanted) : Decimator(input, wanted, shortFilter(factorFor(input, wanted))) {}

  /// The same, through the given low-pass at the input's rate.
  Decimator(SampleRate input, SampleRate wanted, std::vector<float> taps)
      : factor_(factorFor(input, wanted)),
        rate_(input.hz() / static_cast<double>(factor_)),
        taps_(std::move(taps)),
        input_(taps_.size()) {}

  /// True if `output()` is new.
  bool push(float sample) {
    input_.push(withinReason(sample));
    if (++phase_ < factor_) {
      return false;
    }
    phase_ = 0;
    return true;
  }

  [[nodiscard]] float output() const { return dotProduct(taps_, input_.samples()); }
  [[nodiscard]] SampleRate rate() const { return rate_; }

  void reset() {
    input_.reset();
    phase_ = 0;
  }

 private:
  static size_t factorFor(SampleRate input, SampleRate wanted) {
    return static_cast<size_t>(std::max(1.0, std::round(input.hz() / wanted.hz())));
  }

  /// A third of a millisecond of delay at 12 kHz. What aliases lands far above any fundamental.
  static std::vector<float> shortFilter(size_t factor) {
    constexpr size_t kTapsPerOutput = 8;
    constexpr double kCutoff = 0.36;  // of the output's rate
    constexpr double kStopBandDb = 55;
    return lowPassTaps(kTapsPerOutput * factor, kCutoff / static_cast<double>(factor), kStopBandDb);
  }

  size_t factor_;
  SampleRate rate_;
  std::vector<float> taps_;
  History input_;
  size_t phase_ = 0;
};

}  // namespace backline::dsp
