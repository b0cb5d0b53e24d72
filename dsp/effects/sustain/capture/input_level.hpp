// How loud the instrument is, was a moment ago and has lately been, and whether a hand has just stopped it.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "dsp/effects/sustain/hop.hpp"

namespace backline::dsp::sustain {

struct PowerRange {
  float least = 0;
  float most = 0;
};

class InputLevel {
 public:
  explicit InputLevel(Hop hop);

  /// `input` is one hop.
  void hear(std::span<const float> input);

  [[nodiscard]] float power() const { return power_; }

  /// Before an event that has only now been noticed: the least power of the last 64 ms, and the most but for the
  /// last 21.
  [[nodiscard]] PowerRange before() const;

  /// The least power that counts as a note: above the noise, and not far under what was just played. `sensitivity` is
  /// from 0 to 1.
  [[nodiscard]] float leastNotePower(float sensitivity) const;

  /// True for the one hop in which the level has fallen faster and further than a free string's can.
  [[nodiscard]] bool muted() const { return muted_; }

 private:
  void findNoiseFloor();

  Hop hop_;
  float peak_fall_;
  float ringing_fall_;
  float rough_power_ = 0;
  float power_ = 0;
  float peak_power_ = 0;
  float ringing_power_ = 0;  // the least that the string would have if left alone
  std::array<float, 48> past_{};
  size_t oldest_ = 0;
  bool muted_ = false;

  float noise_power_ = 0;
  float steady_power_ = 0;
  float steady_s_ = 0;
};

}  // namespace backline::dsp::sustain
