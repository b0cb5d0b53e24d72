#include "server/cli/file_shelf.hpp"

#include "dsp/effect/values.hpp"
#include "dsp/engine/patchbay.hpp"
#include "proto/state/protocol.hpp"
#include "server/files/asset_file.hpp"
#include "server/files/text_file.hpp"
#include "storage/database.hpp"

namespace backline {

std::string FileShelf::contentOf(const std::string& name) const {
  if (embedded_.contains(name)) {
    return embedded_.at(name);
  }
  if (std::error_code absent; !std::filesystem::exists(name, absent) && std::filesystem::exists(database_, absent)) {
    try {
      return storage::Database::peekAsset(database_, name);
    } catch (const Error&) {
      // It is no asset either, so the error below is about the path.
    }
  }
  return readFile(name, kMaxAssetBytes);
}

std::string FileShelf::check(const std::string& name, dsp::AssetKind kind) {
  if (dsp::AssetPtr& asset = loaded_[{name, kind}]; !asset) {
    asset = decodeAsset(kind, name, contentOf(name));
  }
  return name;
}

std::vector<std::string> FileShelf::names() const {
  std::vector<std::string> names;
  for (const auto& [key, asset] : loaded_) {
    names.push_back(key.first);
  }
  return names;
}

std::unique_ptr<Rig> FileShelf::makeRig(const storage::Records& records) {
  auto rig = std::make_unique<Rig>(records, Rig::Hooks{.name_file = std::bind_front(&FileShelf::check, this)});
  rig->sound().setWorkshop(
      [this](const dsp::BlockSpec& spec, dsp::SampleRate rate, dsp::Use use, const Sound::Deliver& deliver) {
        const dsp::AssetKind kind = dsp::fileParam(*spec.type)->asset;
        deliver(dsp::buildBlock(spec, loaded_.at({check(spec.file, kind), kind}), rate, use));
      });
  return rig;
}

}  // namespace backline
