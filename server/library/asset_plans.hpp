// The writes that add or remove amp models and impulse responses, and that import a preset with its own.
#pragma once

#include "server/library/plans.hpp"

namespace backline {

constexpr size_t kMaxAssets = 5000;
constexpr size_t kMaxAssetNameCharacters = 128;

/// Content that is there already keeps its name, and a name that is taken gets a number. The reply gives the name.
Plan planUpload(const Library& library, const storage::PutAsset& upload);

/// `assets` are those that came with the preset, under the names that it uses.
Plan planImport(const Library& library, const pb::Preset& preset, const std::vector<storage::PutAsset>& assets);

/// Throws, and names them, if presets use it.
Plan planAssetDeletion(const Library& library, const std::string& name);

}  // namespace backline
