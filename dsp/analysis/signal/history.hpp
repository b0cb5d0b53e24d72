// The most recent samples of a signal, always in one unbroken run, so that loops over them vectorise.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace backline::dsp {

class History {
 public:
  explicit History(size_t size) : size_(size), twice_(2 * size) {}

  void push(float sample) {
    newest_ = (newest_ == 0 ? size_ : newest_) - 1;
    twice_[newest_] = sample;
    twice_[newest_ + size_] = sample;
  }

  /// Oldest first.
  void push(std::span<const float> samples) {
    for (const float sample : samples) {
      push(sample);
    }
  }

  /// Newest first, so that an index is an age.
  [[nodiscard]] std::span<const float> samples() const { return {&twice_[newest_], size_}; }

  void reset() { std::fill(twice_.begin(), twice_.end(), 0.0F); }

 private:
  size_t size_;
  std::vector<float> twice_;
  size_t newest_ = 0;
};

}  // namespace backline::dsp
