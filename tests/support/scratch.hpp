// A folder for one test's files, removed with all that it holds.
#pragma once

#include <filesystem>
#include <string>

namespace backline::test {

class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string operator/(const std::string& name) const { return path_ / name; }

  /// Returns the file's path.
  std::string write(const std::string& name, const std::string& bytes) const;  // NOLINT(modernize-use-nodiscard)

 private:
  std::filesystem::path path_;
};

/// Empty if there is no such file.
std::string contentsOf(const std::filesystem::path& path);

}  // namespace backline::test
