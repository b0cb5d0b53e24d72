#include "dsp/analysis/period/hum_gate.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace backline::dsp {
namespace {

constexpr std::array kHumHz{50.0, 60.0, 100.0, 120.0, 150.0, 180.0};

// Hiss scatters the estimates of hum, so they are averaged, and the tolerance is wide for the first few. After that it
// is 20 cents; more would silence a soft note that is a little out of tune.
constexpr double kHumAveragingS = 0.03;
constexpr double kFirstEstimatesS = 0.008;
constexpr double kFirstHumTolerance = 0.03;
constexpr double kHumTolerance = 0.012;
constexpr double kSameTone = 0.05;

constexpr float kLoudestHum = 1e-3F;          // -30 dB
constexpr float kLoudestAttackedHum = 1e-4F;  // -40 dB
constexpr float kFaintestTone = 1e-9F;        // -90 dB

// Hum that has lasted this long is known, and is recognised again anywhere near its pitch up to this times its power.
constexpr double kHumKnownAfterS = 0.2;
constexpr float kKnownHumHeadroom = 2;

bool isWithin(double hz, double of_hz, double tolerance) { return std::abs(hz - of_hz) < tolerance * of_hz; }

}  // namespace

bool HumGate::passes(double frequency_hz, float power, bool just_attacked) {
  if (!isWithin(frequency_hz, tone_.mean_hz, kSameTone)) {
    tone_ = {.attacked = just_attacked};
  }
  if (frequency_hz == 0) {
    return false;
  }
  tone_.length_s += hop_s_;
  tone_.mean_hz += (frequency_hz - tone_.mean_hz) * hop_s_ / std::min(tone_.length_s, kHumAveragingS);
  tone_.peak_power = std::max(tone_.peak_power, power);

  if (isHum()) {
    known_hum_ = tone_.length_s > kHumKnownAfterS ? tone_ : known_hum_;
    return false;
  }
  const bool as_known = isWithin(tone_.mean_hz, known_hum_.mean_hz, kSameTone) &&
                        tone_.peak_power < kKnownHumHeadroom * known_hum_.peak_power;
  return !as_known && tone_.peak_power > kFaintestTone;
}

bool HumGate::isHum() const {
  const double tolerance = tone_.length_s < kFirstEstimatesS ? kFirstHumTolerance : kHumTolerance;
  return tone_.peak_power < (tone_.attacked ? kLoudestAttackedHum : kLoudestHum) &&
         std::any_of(kHumHz.begin(), kHumHz.end(), [&](double hz) { return isWithin(tone_.mean_hz, hz, tolerance); });
}

void HumGate::reset() {
  tone_ = {};
  known_hum_ = {};
}

}  // namespace backline::dsp
