// An SQLite file system that knows which writes have been synced, and so what a power cut could leave on the disk.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <random>
#include <string>
#include <vector>

namespace backline::test {

/// SQLite's default file system for as long as it lives. It watches the files in one folder.
class PowerCutVfs {
 public:
  struct Change {
    size_t offset;
    std::string bytes;  ///< Empty for a truncation.
  };
  struct Image {
    std::string synced;
    std::vector<Change> unsynced;
  };

  /// `on_step` is called before every write, truncation and sync.
  PowerCutVfs(std::filesystem::path folder, std::function<void()> on_step);
  ~PowerCutVfs();
  PowerCutVfs(const PowerCutVfs&) = delete;
  PowerCutVfs& operator=(const PowerCutVfs&) = delete;

  /// Fills `folder` as if the power went now: each unsynced write is kept, dropped or torn at a sector.
  void cutPower(const std::filesystem::path& folder, std::mt19937& random) const;

  std::filesystem::path watched;
  std::function<void()> step;
  std::map<std::string, Image> images;
};

}  // namespace backline::test
