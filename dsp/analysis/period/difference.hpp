// How much a signal differs from itself at every lag: 0 where it repeats, 1 where it is unrelated, 2 where inverted.
//
// Each lag has a window of its own, which is as short as that lag allows and never reaches back before the start of the
// note. So a high note is known after a few periods, and the note before it does not blur it. Each hop's products are
// made once and kept, which costs less than an FFT and, unlike a running sum, never drifts.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "dsp/analysis/signal/history.hpp"
#include "dsp/analysis/signal/hop.hpp"

namespace backline::dsp {

class Difference {
 public:
  /// Both are in samples. `settled_window` is what the short lags' windows grow to.
  Difference(size_t longest_lag, size_t settled_window);
  Difference(const Difference&) = delete;
  Difference& operator=(const Difference&) = delete;
  Difference(Difference&&) = default;
  Difference& operator=(Difference&&) = default;

  /// Takes the next hop, and compares only the latest `age` samples.
  void advance(const Hop& hop, size_t age);

  /// By lag. It stops short of the longest lag while the note is young.
  [[nodiscard]] std::span<const float> curve() const { return std::span(curve_).first(known_lags_); }

  void reset();

 private:
  void remember(const Hop& hop);

  size_t settled_window_;
  std::vector<float> curve_;
  size_t known_lags_ = 0;
  std::vector<float*> rows_;  // into `products_`, one a hop, newest first
  std::vector<float> products_;
  History samples_;
  History energies_;  // of the hop that ends at each sample
};

}  // namespace backline::dsp
