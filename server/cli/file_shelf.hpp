// Where `render` finds amp models and responses: within a preset file, on disk, or in the user's library.
#pragma once

#include <filesystem>
#include <map>

#include "server/rig/rig.hpp"

namespace backline {

class FileShelf {
 public:
  explicit FileShelf(std::filesystem::path database) : database_(std::move(database)) {}

  /// These come before all others.
  void add(std::map<std::string, std::string> contents) { embedded_.merge(contents); }

  /// Loads the file, or throws.
  std::string check(const std::string& name, dsp::AssetKind kind);

  /// The names of the files that have been loaded.
  [[nodiscard]] std::vector<std::string> names() const;

  /// A rig that takes its files from here.
  std::unique_ptr<Rig> makeRig(const storage::Records& records);

 private:
  [[nodiscard]] std::string contentOf(const std::string& name) const;

  std::filesystem::path database_;
  std::map<std::string, std::string> embedded_;
  std::map<std::pair<std::string, dsp::AssetKind>, dsp::AssetPtr> loaded_;
};

}  // namespace backline
