// How much a signal differs from itself at every lag: 0 where it repeats, 1 where it is unrelated, 2 where inverted.
//
// Each lag has a window of its own, which is as short as that lag allows and never reaches back before the start of the
// note. So a high note is known after a few periods, and the note before it does not blur it. Each hop's products are
// made once and kept, which costs less than an FFT and lets the start of a note be named in hindsight.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "dsp/analysis/signal/history.hpp"

namespace backline::dsp {

class Difference {
 public:
  static constexpr size_t kHop = 16;

  /// Both are in samples.
  Difference(size_t longest_lag, size_t shortest_window);

  /// Takes the next hop, and compares only the latest `age` samples.
  void advance(std::span<const float, kHop> hop, size_t age);

  /// By lag. It stops short of the longest lag while the note is young.
  [[nodiscard]] std::span<const float> curve() const { return {curve_.data(), known_lags_}; }

  void reset();

 private:
  void correlate();
  void compare(size_t first_lag, size_t age);

  size_t lags_;
  size_t shortest_window_;
  size_t rows_;
  History samples_;
  History energies_;             // of the hop that ends at each sample
  std::vector<float> products_;  // a ring of rows, one a hop, by lag
  size_t newest_row_ = 0;
  std::vector<float> curve_;
  size_t known_lags_ = 0;
};

}  // namespace backline::dsp
