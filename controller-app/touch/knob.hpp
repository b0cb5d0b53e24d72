// A knob: its range in real units, how its value reads, and how it turns under a finger.
#pragma once

#include "controller-app/touch/surface.hpp"

namespace backline::controller {

struct Range {
  double min = 0;
  double max = 1;
  double initial = 0;
  std::string unit;
  bool logarithmic = false;
  bool whole = false;  ///< It counts something.

  /// Travel goes from 0 to 1.
  [[nodiscard]] double travelOf(double value) const;
  [[nodiscard]] double valueAt(double travel) const;

  /// The smallest change that is worth making near `value`.
  [[nodiscard]] double stepAt(double value) const;
  [[nodiscard]] double nudged(double value, int steps) const;

  /// A share with no unit is shown and typed in per cent.
  [[nodiscard]] bool inPercent() const { return unit.empty() && min >= -1 && max <= 1; }

  /// "350 ms", "4.50 kHz", "+3.0 dB", "35%".
  [[nodiscard]] std::string text(double value) const;
};

struct Knob {
  std::string name;
  std::string key;
  Range range;
  double value = 0;
  Colour colour = kAccent;
  bool fine = false;
  bool on_release = false;  ///< Reports only where the finger leaves it.
};

struct Turn {
  bool touched = false;  ///< A finger has just landed on it.
  bool tapped = false;   ///< It has lifted again without turning.
  std::optional<double> value;
  bool continues = false;  ///< This drag has changed the value before.
};

/// The dial between its name and its value. Under a finger it shows the finger's value, whatever `knob.value` is.
Turn knob(Surface& ui, const Box& box, const Knob& knob);

/// Where the name, the dial and the value go, so that switches and choices line up with knobs.
struct KnobLayout {
  explicit KnobLayout(const Box& box);

  Box name;
  Box dial;
  Box value;
};

}  // namespace backline::controller
