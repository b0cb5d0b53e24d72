#include "server/library/asset_plans.hpp"

#include <fmt/format.h>

#include "base/names.hpp"
#include "base/text.hpp"
#include "server/patch/patch.hpp"

namespace backline {
namespace {

constexpr size_t kLongestExtension = 8;
constexpr size_t kMostUsersNamed = 5;

using Assets = std::map<std::string, pb::Asset>;

/// Adds the asset to `known` and to `writes` unless its content is there. Returns the name that it goes by.
std::string addAsset(storage::PutAsset put, Assets& known, storage::Writes& writes) {
  if (const auto same = known.find(put.asset.hash()); same != known.end()) {
    return same->second.name();
  }
  requireRoom(known.size() + 1, kMaxAssets, "models and responses");
  // Only the last part of a path counts, and chain text cannot hold both kinds of quote.
  std::string name = printable(trimmed(put.asset.name()));
  name.erase(0, name.find_last_of("/\\") + 1);
  std::replace(name.begin(), name.end(), '"', '\'');
  if (name.empty()) {
    throw Error(Fault::kMalformed, "a file needs a name");
  }
  const size_t dot = name.rfind('.');
  const size_t stem = dot != std::string::npos && name.size() - dot <= kLongestExtension ? dot : name.size();
  put.asset.set_name(freeName(name.substr(0, std::min(stem, 4 * kMaxAssetNameCharacters)), name.substr(stem),
                              kMaxAssetNameCharacters, [&](const std::string& one) {
                                return std::any_of(known.begin(), known.end(), [&](const auto& entry) {
                                  return sameName(entry.second.name(), one);
                                });
                              }));
  known[put.asset.hash()] = put.asset;
  writes.emplace_back(put);
  return put.asset.name();
}

bool uses(const std::string& encoded_patch, const std::string& file) {
  pb::Patch patch;
  if (encoded_patch.find(file) == std::string::npos || !patch.ParseFromString(encoded_patch)) {
    return false;
  }
  return std::any_of(patch.blocks().begin(), patch.blocks().end(), [&](const pb::Block& block) {
    return std::any_of(block.settings().begin(), block.settings().end(),
                       [&](const pb::Setting& one) { return one.text() == file; });
  });
}

}  // namespace

Plan planUpload(const Library& library, const storage::PutAsset& upload) {
  Assets known = library.records().assets;
  Plan plan;
  plan.reply.mutable_made()->set_name(addAsset(upload, known, plan.writes));
  return plan;
}

Plan planImport(const Library& library, const pb::Preset& preset, const std::vector<storage::PutAsset>& assets) {
  Assets known = library.records().assets;
  storage::Writes writes;
  const pb::Patch patch = withFiles(preset.patch(), [&](const std::string& name, dsp::AssetKind kind) {
    const auto own =
        std::find_if(assets.begin(), assets.end(), [&](const auto& one) { return one.asset.name() == name; });
    return own == assets.end() ? library.assetName(name, kind) : addAsset(*own, known, writes);
  });
  const auto taken = [&](const std::string& name) { return library.presetNamed(name) != 0; };
  Plan plan = planPreset(library, freeName(checkedName(preset.name()), "", kMaxNameCharacters, taken), patch);
  plan.writes.insert(plan.writes.begin(), writes.begin(), writes.end());
  return plan;
}

Plan planAssetDeletion(const Library& library, const std::string& name) {
  const pb::Asset& asset = library.findAsset(name);
  std::vector<std::string> users;
  for (const auto& [id, preset] : library.records().presets) {
    if (uses(preset.saved, asset.name()) || (preset.edited && uses(*preset.edited, asset.name()))) {
      users.push_back(inQuotes(preset.name));
    }
  }
  if (!users.empty()) {
    const size_t named = std::min(users.size(), kMostUsersNamed);
    throw Error(Fault::kConflict, "{} is used by {}{}; take it out there first", inQuotes(asset.name()),
                fmt::join(std::span(users).first(named), ", "),
                named < users.size() ? fmt::format(" and {} more", users.size() - named) : "");
  }
  return {{storage::DeleteAsset{asset.hash()}}};
}

}  // namespace backline
