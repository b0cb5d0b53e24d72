// Finds a tempo from taps or from a MIDI clock.
#pragma once

#include <deque>
#include <optional>

#include "proto/link/event_loop.hpp"

namespace backline {

class TapTimer {
 public:
  /// The tempo of the last few taps. A pause, or a tap far off the beat, starts a new count.
  std::optional<double> tap(Clock::time_point now);

 private:
  std::deque<Clock::time_point> taps_;
};

class ClockTimer {
 public:
  /// Gives a tempo only when the clock has really moved from `current_bpm`: every change moves the echoes.
  std::optional<double> tick(Clock::time_point now, double current_bpm);

  [[nodiscard]] bool running(Clock::time_point now) const;

 private:
  std::deque<Clock::time_point> ticks_;
};

}  // namespace backline
