// Runs real programs, and waits on conditions.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tests/support/scratch.hpp"

namespace backline::test {

using Arguments = std::vector<std::string>;

/// Long, since it only ever runs out when a test fails.
constexpr std::chrono::seconds kPatience{30};

bool eventually(const std::function<bool()>& condition);

class Process {
 public:
  /// Its XDG folders are under `home`, or else in a folder of its own, and it has no system bus to announce itself on.
  /// It is killed if this process dies.
  explicit Process(const Arguments& arguments, const std::string& home = {});
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  /// The exit code, or 128 plus the signal. -1 if it is still running after kPatience.
  int wait();
  int stop(int signal);
  bool running();

  [[nodiscard]] std::string output() const { return contentsOf(scratch_ / "out"); }
  [[nodiscard]] std::string errors() const { return contentsOf(scratch_ / "err"); }
  [[nodiscard]] pid_t pid() const { return pid_; }

  /// A line of /proc/PID/status, such as "VmRSS", in megabytes. 0 once it has ended.
  [[nodiscard]] double megabytes(const std::string& field) const;

 private:
  Scratch scratch_;
  pid_t pid_ = 0;
  std::optional<int> status_;
};

struct Ran {
  int status;
  std::string output;
  std::string errors;
};

Ran run(const Arguments& arguments, const std::string& home = {});

/// `arguments` with the path of `backline` before them.
Arguments backline(Arguments arguments);

Arguments operator+(Arguments first, const Arguments& second);

}  // namespace backline::test
