// A percentage on stderr, for long jobs, where stderr is a terminal.
#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

namespace backline {

class Progress {
 public:
  explicit Progress(double total) : total_(std::max(total, 1.0)) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  ~Progress() {
    if (shown_ >= 0) {
      std::fputs("\r\x1b[K", stderr);
    }
  }

  void show(double done) {
    if (const int percent = static_cast<int>(100 * done / total_);
        on_terminal_ && std::exchange(shown_, percent) != percent) {
      fmt::print(stderr, "\r{}%", percent);
    }
  }

 private:
  double total_;
  bool on_terminal_ = isatty(STDERR_FILENO) != 0;
  int shown_ = -1;
};

}  // namespace backline
