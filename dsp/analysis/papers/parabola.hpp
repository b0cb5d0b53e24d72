// Interpolation between the points of a curve.
#pragma once

namespace backline::dsp {

/// Where the parabola through three points turns, in steps from the middle one; 0 if they lie on a line.
constexpr double vertexOffset(double before, double middle, double after) {
  const double bend = before - 2 * middle + after;
  return bend == 0 ? 0 : (before - after) / (2 * bend);
}

}  // namespace backline::dsp
