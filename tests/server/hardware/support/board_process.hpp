// The program backline-board, driven through its standard streams.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "base/descriptor.hpp"

namespace backline::test {

/// A new folder for ptys and images, removed with all that it holds.
class BoardFolder {
 public:
  BoardFolder();
  BoardFolder(const BoardFolder&) = delete;
  BoardFolder& operator=(const BoardFolder&) = delete;
  ~BoardFolder();

  std::string operator/(const char* name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

/// No call waits, except the destructor, which stops the program.
class BoardProcess {
 public:
  explicit BoardProcess(std::vector<std::string> arguments);
  BoardProcess(const BoardProcess&) = delete;
  BoardProcess& operator=(const BoardProcess&) = delete;
  ~BoardProcess();

  /// One command or several, without the last newline.
  void type(const std::string& commands) const;
  void endInput() { input_ = Descriptor(); }

  /// Whether the last line printed is "leds " and `leds`.
  bool shows(const std::string& leds);

  /// All so far.
  const std::string& output();
  const std::string& errors();

  std::optional<int> exitCode();

 private:
  pid_t pid_ = 0;
  std::optional<int> exit_code_;
  Descriptor input_;
  Descriptor output_pipe_;
  Descriptor error_pipe_;
  std::string output_;
  std::string errors_;
};

}  // namespace backline::test
