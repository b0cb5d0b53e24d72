// Raises one channel's rate by 2, 4 or 8 and brings it back, through half-band filters made of two all-pass chains.
// They are of nearly minimum phase, so there and back takes under 3 frames, where linear phase would take about 20.
#pragma once

#include <array>
#include <span>
#include <utility>

#include "dsp/core/frame.hpp"

namespace backline::dsp {

/// Each section holds a coefficient of either chain, so that the two run side by side as a Frame. The coefficients are
/// the squared pole radii of an elliptic half-band filter, in rising order.
template <const auto& kSections>
class HalfBand {
 public:
  /// `high` is twice as long as `low`, which may be its second half.
  void up(std::span<const float> low, std::span<float> high) {
    HalfBand filter = *this;  // a copy stays in registers
    for (size_t index = 0; index < low.size(); ++index) {
      const Frame pair = filter.next(Frame::both(low[index]));
      high[2 * index] = pair.left;
      high[2 * index + 1] = pair.right;
    }
    *this = filter;
  }

  /// `low` may be the first half of `high`.
  void down(std::span<const float> high, std::span<float> low) {
    HalfBand filter = *this;
    for (size_t index = 0; index < low.size(); ++index) {
      low[index] = filter.next({high[2 * index + 1], high[2 * index]}).mid();
    }
    *this = filter;
  }

  /// Of up and down together, at low frequencies, in samples of the lower rate.
  static constexpr double lag() {
    double sum = 0;
    for (const Frame section : kSections) {
      sum += (1 - section.left) / (1 + section.left) + (1 - section.right) / (1 + section.right);
    }
    return sum;
  }

  bool operator==(const HalfBand&) const = default;

 private:
  Frame next(Frame input) {
    for (size_t section = 0; section < kSections.size(); ++section) {
      const Frame output = (input * kSections[section] + last_[section]) - last_[section + 1] * kSections[section];
      last_[section] = input;
      input = output;
    }
    return last_.back() = input;
  }

  std::array<Frame, kSections.size() + 1> last_{};  // each section's input, and then the output
};

/// Flat to 0.375 of the lower rate, and 77 dB down from 0.625 of it.
inline constexpr std::array<Frame, 2> kSteepHalfBand{{{0.068833225F, 0.25221956F}, {0.50599696F, 0.81339467F}}};

/// For a signal that is oversampled already: flat to 0.21 of the lower rate, and 70 dB down from 0.79 of it.
inline constexpr std::array<Frame, 1> kGentleHalfBand{{{0.12662044F, 0.56579572F}}};

class Oversampler {
 public:
  static constexpr size_t kMostDoublings = 3;
  using Room = std::array<float, kMaxBlockFrames << kMostDoublings>;

  /// From 1 to kMostDoublings.
  explicit Oversampler(size_t doublings) : doublings_(doublings) {}

  /// Returns the part of `room` that it has filled.
  std::span<float> up(std::span<const float> samples, Room& room) {
    std::span<float> high = std::span(room).last(2 * samples.size());
    first_up_.up(samples, high);
    for (size_t step = 1; step < doublings_; ++step) {
      const std::span<float> low = std::exchange(high, std::span(room).last(2 * high.size()));
      later_up_[step - 1].up(low, high);
    }
    return high;
  }

  /// Overwrites `high`.
  void down(std::span<float> high, std::span<float> samples) {
    for (size_t step = 1; step < doublings_; ++step) {
      later_down_[step - 1].down(high, high.first(high.size() / 2));
      high = high.first(high.size() / 2);
    }
    last_down_.down(high, samples);
  }

  /// There and back, in frames.
  [[nodiscard]] double lag() const {
    return Steep::lag() + Gentle::lag() * (1 - 2.0 / static_cast<double>(1U << doublings_));
  }

  bool operator==(const Oversampler&) const = default;

 private:
  using Steep = HalfBand<kSteepHalfBand>;
  using Gentle = HalfBand<kGentleHalfBand>;

  size_t doublings_;
  Steep first_up_;
  Steep last_down_;
  std::array<Gentle, kMostDoublings - 1> later_up_;
  std::array<Gentle, kMostDoublings - 1> later_down_;
};

}  // namespace backline::dsp
