// The tuner: the tracker names the note, and a long look at its partials gives the cents.
#pragma once

#include <cstddef>
#include <span>

#include "dsp/analysis/semitones.hpp"
#include "dsp/analysis/signal/decimator.hpp"
#include "dsp/analysis/signal/history.hpp"
#include "dsp/analysis/tracker.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

/// All zeros unless `heard`.
struct TunerReading {
  bool heard = false;
  int midi = 0;      ///< The nearest note; 69 is A4.
  double cents = 0;  ///< From -50 (flat) to 50 (sharp).
  double frequency_hz = 0;

  bool operator==(const TunerReading&) const = default;
};

class Tuner {
 public:
  static constexpr Hertz kLowestReference{415};
  static constexpr Hertz kHighestReference{466};

  explicit Tuner(SampleRate rate);

  /// The frequency of A4. Throws if it is outside the limits above.
  void setReference(Hertz reference);

  void listen(std::span<const float> samples);

  [[nodiscard]] TunerReading reading() const;

  /// Forgets all that it heard, and keeps the reference.
  void reset();

 private:
  void measure();
  [[nodiscard]] Hertz refined(Hertz rough) const;  // 0 until the note has lasted long enough
  void moveNeedle(Hertz measured);

  Tracker tracker_;
  Decimator decimator_;
  History samples_;
  Hertz reference_ = kConcertPitch;

  // In samples at the decimator's rate.
  size_t hop_;
  size_t since_measured_ = 0;
  size_t steady_for_ = 0;
  size_t unheard_for_ = 0;

  Hertz tracked_;           // the tracker's latest pitch
  double trend_cents_ = 0;  // how far the measurements have lately been above the needle
  Hertz needle_;            // 0 while nothing is heard
};

}  // namespace backline::dsp
