// Second-order filters in the trapezoidal state-variable form. The state is that of the analogue circuit, so a filter
// may be retuned at every sample, even to another kind, with no click and no instability.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "dsp/core/frame.hpp"
#include "dsp/core/smoothed.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

/// The Q of a Butterworth filter: as flat as it can be.
constexpr float kFlatQ = std::numbers::sqrt2_v<float> / 2;

/// A frequency as the filters take it: tan(pi f / rate). One above 0.49 of the rate is held there.
struct Corner {
  /// Cheap enough for every sample. The Pade approximant is within 0.01 cent.
  static constexpr Corner ofCycles(float cycles_per_sample) {
    const float x = std::numbers::pi_v<float> * std::clamp(cycles_per_sample, 1e-6F, 0.49F);
    const float xx = x * x;
    return {x * (10395 + xx * (-1260 + xx * 21)) / (10395 + xx * (-4725 + xx * (210 - xx)))};
  }

  static constexpr Corner at(Hertz frequency, SampleRate rate) {
    return ofCycles(static_cast<float>(rate.cyclesPerSample(frequency)));
  }

  float warped = 1;
};

/// The response (high s^2 + band s + low) / (s^2 + damping s + 1), where s is i at the corner. The default is a wire.
struct BiquadShape {
  Corner corner;
  float damping = 1;  ///< 1 / Q
  float high = 1;
  float band = 1;
  float low = 1;

  static constexpr BiquadShape lowPass(Corner at, float q = kFlatQ) { return {at, 1 / q, 0, 0, 1}; }
  static constexpr BiquadShape highPass(Corner at, float q = kFlatQ) { return {at, 1 / q, 1, 0, 0}; }
  /// Of unit gain at its peak.
  static constexpr BiquadShape bandPass(Corner at, float q) { return {at, 1 / q, 0, 1 / q, 0}; }
  static constexpr BiquadShape notch(Corner at, float q) { return {at, 1 / q, 1, 0, 1}; }
  static constexpr BiquadShape allPass(Corner at, float q) { return {at, 1 / q, 1, -1 / q, 1}; }

  /// A cut undoes the boost of the same size exactly.
  static BiquadShape bell(Corner at, float q, Decibels boost) {
    const float root = std::sqrt(boost.gain());
    return {at, 1 / (q * root), 1, root / q, 1};
  }

  /// A shelf has half of its boost, in decibels, at the corner.
  static BiquadShape lowShelf(Corner at, Decibels boost, float q = kFlatQ) {
    const float root = std::sqrt(boost.gain());
    return {{at.warped / std::sqrt(root)}, 1 / q, 1, root / q, root * root};
  }

  static BiquadShape highShelf(Corner at, Decibels boost, float q = kFlatQ) {
    const float root = std::sqrt(boost.gain());
    return {{at.warped * std::sqrt(root)}, 1 / q, root * root, root / q, 1};
  }

  [[nodiscard]] constexpr bool isWire() const { return high == 1 && band == damping && low == 1; }

  [[nodiscard]] constexpr BiquadShape times(float gain) const {
    return {corner, damping, high * gain, band * gain, low * gain};
  }

  [[nodiscard]] std::complex<float> responseAt(Corner frequency) const {
    const float w = frequency.warped / corner.warped;
    return std::complex(low - high * w * w, band * w) / std::complex(1 - w * w, damping * w);
  }
};

/// A shape, ready to run. Making one costs a division.
struct BiquadTuning {
  constexpr explicit BiquadTuning(const BiquadShape& shape = {})
      : input_gain(shape.high),
        band_gain((shape.band - shape.high * shape.damping) / 2),
        low_gain((shape.low - shape.high) / 2) {
    const float scale = 2 / (1 + shape.corner.warped * (shape.corner.warped + shape.damping));
    band_keep = scale - 1;
    cross = shape.corner.warped * scale;
    low_take = shape.corner.warped * cross;
  }

  float input_gain;
  float band_gain;
  float low_gain;
  float band_keep = 0;
  float cross = 0;
  float low_take = 0;
};

/// The state of one filter. `Value` is float or Frame. In a loop, work on a copy: it stays in registers.
template <typename Value>
class Biquad {
 public:
  Value next(Value input, const BiquadTuning& tuning) {
    const Value drive = input - low_;
    const Value band = band_ * tuning.band_keep + drive * tuning.cross;
    const Value low = (low_ + band_ * tuning.cross) + drive * tuning.low_take;
    // An integrator's output lies half way between its old state and its new one.
    const Value output = input * tuning.input_gain + (band + band_) * tuning.band_gain + (low + low_) * tuning.low_gain;
    band_ = band;
    low_ = low;
    return output;
  }

  void clear() { *this = {}; }

  bool operator==(const Biquad&) const = default;

 private:
  Value band_{};
  Value low_{};
};

/// A stereo filter for a knob to turn: it slides from one shape to the next, and every shape between is stable. At
/// rest as a wire, such as a bell of 0 dB, it costs nothing.
class GlidingBiquad {
 public:
  void set(const BiquadShape& shape, Ramp ramp) {
    if (idle()) {
      clear();
    }
    from_ = current();
    to_ = shape;
    tuning_ = BiquadTuning(shape);
    progress_ = Smoothed(0);
    progress_.set(1, ramp);
  }

  void process(StereoBlock block) {
    if (idle()) {
      return;
    }
    Biquad<Frame> filter = filter_;
    size_t frame = 0;
    for (; frame < block.size() && progress_.moving(); ++frame) {
      progress_.next();
      block[frame] = filter.next(block[frame], BiquadTuning(current()));
    }
    for (const BiquadTuning tuning = tuning_; frame < block.size(); ++frame) {
      block[frame] = filter.next(block[frame], tuning);
    }
    filter_ = filter;
  }

  void clear() { filter_.clear(); }

 private:
  [[nodiscard]] bool idle() const { return to_.isWire() && !progress_.moving(); }

  [[nodiscard]] BiquadShape current() const {
    const float share = progress_.value();
    const auto between = [share](float from, float to) { return from * (1 - share) + to * share; };
    return {{between(from_.corner.warped, to_.corner.warped)},
            between(from_.damping, to_.damping),
            between(from_.high, to_.high),
            between(from_.band, to_.band),
            between(from_.low, to_.low)};
  }

  BiquadShape from_;
  BiquadShape to_;
  BiquadTuning tuning_;
  Smoothed progress_{1};
  Biquad<Frame> filter_;
};

}  // namespace backline::dsp
