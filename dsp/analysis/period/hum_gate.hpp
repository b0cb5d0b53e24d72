// Tells mains hum from a note. Hum is as periodic as any string, but it is quiet from its start and sits on a multiple
// of 50 or 60 Hz. Up to the third multiple, no note in concert pitch is within 35 cents of those.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace backline::dsp {

class HumGate {
 public:
  /// Call once a hop, with 0 for no pitch. False for hum, and for anything too faint to have been played.
  bool passes(double frequency_hz, float power, bool just_attacked) {
    if (std::abs(frequency_hz - mean_hz_) > kSameTone * mean_hz_) {
      mean_hz_ = frequency_hz;
      peak_power_ = 0;
      loudest_hum_ = just_attacked ? kLoudestHumAfterAttack : kLoudestHum;
    }
    mean_hz_ += kAveraging * (frequency_hz - mean_hz_);
    peak_power_ = std::max(peak_power_, power);
    const auto sits_on = [this](double hum_hz) { return std::abs(mean_hz_ - hum_hz) < kHumTolerance * hum_hz; };
    return frequency_hz > 0 && peak_power_ > kFaintestNote &&
           (peak_power_ > loudest_hum_ || std::none_of(kHumHz.begin(), kHumHz.end(), sits_on));
  }

  void reset() { *this = {}; }

 private:
  static constexpr std::array kHumHz{50.0, 60.0, 100.0, 120.0, 150.0, 180.0};
  static constexpr double kHumTolerance = 0.012;  // 20 cents; wider would silence a soft note that is a little off
  static constexpr double kSameTone = 0.05;
  static constexpr double kAveraging = 0.05;  // a hop; hiss scatters the estimates of hum

  static constexpr float kLoudestHum = 1e-3F;             // -30 dB
  static constexpr float kLoudestHumAfterAttack = 3e-5F;  // -45 dB
  static constexpr float kFaintestNote = 1e-9F;           // -90 dB

  double mean_hz_ = 0;
  float peak_power_ = 0;
  float loudest_hum_ = 0;
};

}  // namespace backline::dsp
