// A share of the memory that all clients together may tie up with large requests and replies.
#pragma once

#include <cstddef>

#include "base/error.hpp"

namespace backline {

constexpr size_t kMaxBytesInTransit = size_t{48} << 20U;

class Allowance {
 public:
  /// `total` counts for all of them, and outlives them.
  explicit Allowance(size_t& total) : total_(total) {}
  ~Allowance() { release(); }
  Allowance(const Allowance&) = delete;
  Allowance& operator=(const Allowance&) = delete;

  void take(size_t bytes) {
    if (total_ + bytes > kMaxBytesInTransit) {
      throw Error(Fault::kBusy, "other large transfers are under way; try again in a moment");
    }
    total_ += bytes;
    own_ += bytes;
  }

  void release() { total_ -= std::exchange(own_, 0); }

 private:
  size_t& total_;
  size_t own_ = 0;
};

}  // namespace backline
