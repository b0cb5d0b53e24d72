#include "dsp/analysis/tuner.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "dsp/analysis/period/partials.hpp"
#include "dsp/core/denormals.hpp"

namespace backline::dsp {
namespace {

constexpr SampleRate kTunerRate{12000};
constexpr Seconds kTunerHop = milliseconds(16);

// The window grows from the pluck. A longer one is calmer, and lags a peg by half its length.
constexpr Seconds kShortestLook = milliseconds(60);
constexpr Seconds kLongestLook = milliseconds(200);
constexpr double kFewestPeriods = 4;

/// A step of this much in one hop is another note, and no turn of a peg.
constexpr double kOtherNoteCents = 60;

// The needle trails small changes by the first of these. A gap that has stayed on one side for about the second is a
// peg and no beat: at the third, it closes twice as fast.
constexpr Seconds kNeedleLag = milliseconds(250);
constexpr Seconds kTrendTime = milliseconds(100);
constexpr double kBriskCents = 1;

/// A pitch less clear than this may be the rumble under a dying string. It can keep the note shown, and start no other.
constexpr double kClearConfidence = 0.9;

/// Bridges a fresh pluck, so that the display does not blink.
constexpr Seconds kNeedleHold = milliseconds(300);

bool otherNote(Hertz a, Hertz b) {
  return a.value <= 0 || b.value <= 0 || std::abs(centsAbove(a, b)) > kOtherNoteCents;
}

}  // namespace

Tuner::Tuner(SampleRate rate)
    : tracker_(rate, rangeOf(Instrument::kAny)),
      decimator_(rate, kTunerRate),
      samples_(decimator_.rate().frames(kLongestLook)),
      hop_(decimator_.rate().frames(kTunerHop)) {}

void Tuner::setReference(Hertz reference) {
  if (!(reference.value >= kLowestReference.value && reference.value <= kHighestReference.value)) {
    throw Error(Fault::kOutOfRange, "the tuner's reference cannot be {} Hz; choose from {} to {} Hz", reference.value,
                kLowestReference.value, kHighestReference.value);
  }
  reference_ = reference;
}

void Tuner::listen(std::span<const float> samples) {
  const FlushDenormals flush;
  for (const float sample : samples) {
    if (tracker_.hear(sample).onset) {
      steady_for_ = 0;
    }
    if (decimator_.push(sample)) {
      samples_.push(decimator_.output());
      ++steady_for_;
      if (++since_measured_ == hop_) {
        since_measured_ = 0;
        measure();
      }
    }
  }
}

void Tuner::measure() {
  const Hertz tracked{tracker_.pitch().frequency_hz};
  if (tracked.value > 0) {
    steady_for_ = otherNote(tracked, tracked_) ? 0 : steady_for_;
    tracked_ = tracked;
  }

  const bool clear = tracker_.pitch().confidence > kClearConfidence;
  if (clear || !otherNote(tracked, needle_)) {
    const Hertz measured = refined(clear ? tracked : needle_);
    if (!otherNote(measured, tracked)) {
      moveNeedle(measured);
      unheard_for_ = 0;
      return;
    }
  }
  unheard_for_ += hop_;
  if (unheard_for_ > decimator_.rate().frames(kNeedleHold)) {
    needle_ = {};
    tracked_ = tracked;
  }
}

Hertz Tuner::refined(Hertz rough) const {
  const SampleRate rate = decimator_.rate();
  const double guess = rate.cyclesPerSample(rough);
  const size_t usable = std::min(steady_for_, samples_.samples().size());
  const double periods = std::floor(static_cast<double>(usable) * guess);
  if (periods < kFewestPeriods || usable < rate.frames(kShortestLook)) {
    return {};
  }
  const auto window = samples_.samples().first(static_cast<size_t>(std::lround(periods / guess)));
  // The second pass looks in the right place even where the guess was a few cents off.
  return {refinedByPartials(window, refinedByPartials(window, guess)) * rate.hz()};
}

void Tuner::moveNeedle(Hertz measured) {
  // While the window still grows, each measurement holds all the earlier ones and needs no averaging.
  if (otherNote(measured, needle_) || steady_for_ < samples_.samples().size()) {
    needle_ = measured;
    trend_cents_ = 0;
    return;
  }
  trend_cents_ += (centsAbove(measured, needle_) - trend_cents_) * kTunerHop.value / kTrendTime.value;
  const double urgency = trend_cents_ / kBriskCents;
  const double share = kTunerHop.value / kNeedleLag.value * (1 + urgency * urgency);
  needle_.value += std::min(1.0, share) * (measured.value - needle_.value);
}

TunerReading Tuner::reading() const {
  if (needle_.value == 0) {
    return {};
  }
  const double number = midiNumber(needle_, reference_);
  const double nearest = std::round(number);
  return {.heard = true,
          .midi = static_cast<int>(nearest),
          .cents = 100 * (number - nearest),
          .frequency_hz = needle_.value};
}

void Tuner::reset() {
  tracker_.reset();
  decimator_.reset();
  samples_.reset();
  since_measured_ = 0;
  steady_for_ = 0;
  unheard_for_ = 0;
  tracked_ = {};
  trend_cents_ = 0;
  needle_ = {};
}

}  // namespace backline::dsp
