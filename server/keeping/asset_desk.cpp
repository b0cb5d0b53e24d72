#include "server/keeping/asset_desk.hpp"

#include "base/names.hpp"
#include "base/text.hpp"
#include "dsp/effect/values.hpp"
#include "dsp/engine/patchbay.hpp"
#include "proto/state/protocol.hpp"
#include "server/files/asset_file.hpp"
#include "server/library/asset_plans.hpp"
#include "storage/content.hpp"
#include "storage/preset_json.hpp"

namespace backline {
namespace {

void checkAssetSize(const std::string& name, const std::string& content) {
  if (content.size() > kMaxAssetBytes) {
    throw Error(Fault::kTooLarge, "{} has {} bytes, and a model or a response may have {}", inQuotes(name),
                content.size(), kMaxAssetBytes);
  }
}

/// Throws unless the content would play.
storage::PutAsset checkedAsset(const std::string& name, std::string content, dsp::AssetKind kind) {
  checkAssetSize(name, content);
  decodeAsset(kind, name, content);
  pb::Asset asset;
  asset.set_name(name);
  asset.set_kind(static_cast<pb::Asset::Kind>(kind));
  asset.set_bytes(static_cast<uint32_t>(content.size()));
  asset.set_hash(storage::contentHash(content));
  return {asset, std::make_shared<const std::string>(std::move(content))};
}

struct Import {
  std::string json;
  pb::Preset preset;
  std::vector<storage::PutAsset> assets;

  void read() {
    storage::PresetFile file = storage::presetFromJson(decodeText(std::exchange(json, {})));
    preset = file.preset;
    withFiles(preset.patch(), [&](const std::string& name, dsp::AssetKind kind) {
      if (auto own = file.assets.extract(name)) {
        assets.push_back(checkedAsset(name, std::move(own.mapped()), kind));
      }
      return name;
    });
  }
};

}  // namespace

AssetDesk::AssetDesk(boost::asio::io_context& io, Rig& rig, Librarian& librarian, Bulletin& bulletin, Fetch fetch,
                     Task on_built)
    : rig_(rig),
      librarian_(librarian),
      bulletin_(bulletin),
      fetch_(std::move(fetch)),
      on_built_(std::move(on_built)),
      transferring_(io),
      building_(io) {
  rig_.sound().setWorkshop(std::bind_front(&AssetDesk::build, this));
}

void AssetDesk::upload(const pb::Arrange::Upload& request, const Respond& respond) {
  checkAssetSize(request.name(), request.content());
  const auto put = std::make_shared<storage::PutAsset>();
  transfer(
      [put, request] {
        *put = checkedAsset(request.name(), request.content(), guessAssetKind(request.name(), request.content()));
      },
      [this, put](const Respond& done) {
        librarian_.store([this, put] { return planUpload(rig_.library(), *put); }, done);
      },
      respond);
}

void AssetDesk::remove(const std::string& name, const Respond& respond) {
  librarian_.store(
      [this, own = rig_.library().findAsset(name).name()] { return planAssetDeletion(rig_.library(), own); }, respond);
}

void AssetDesk::importPreset(const pb::Document& document, const Respond& respond) {
  const auto import = std::make_shared<Import>(Import{document.json()});
  transfer([import] { import->read(); },
           [this, import](const Respond& done) {
             librarian_.store([this, import] { return planImport(rig_.library(), import->preset, import->assets); },
                              done);
           },
           respond);
}

void AssetDesk::exportPreset(const pb::Ref& preset, const Respond& respond) {
  const auto reply = std::make_shared<pb::Reply>();
  storage::PresetFile file{rig_.library().savedPreset(rig_.library().findPreset(preset))};
  std::map<std::string, std::string> hashes;
  withFiles(file.preset.patch(), [&](const std::string& name, dsp::AssetKind /*kind*/) {
    hashes[name] = hashOf(name);
    return name;
  });
  auto write = [this, reply, file, hashes]() mutable {
    size_t bytes = 0;
    for (const auto& [name, hash] : hashes) {
      bytes += (file.assets[name] = fetch_(name, hash)).size();
      if (bytes > 2 * kMaxAssetBytes) {  // Base64 makes it a third larger
        throw Error(Fault::kTooLarge, "an export may carry {} bytes of models and responses; use fewer in this preset",
                    2 * kMaxAssetBytes);
      }
    }
    reply->mutable_document()->set_json(storage::presetToJson(file));
  };
  transfer(
      std::move(write), [reply](const Respond& done) { done(*reply); }, respond);
}

void AssetDesk::transfer(Task work, std::function<void(const Respond&)> then, const Respond& respond) {
  if (transfers_ >= kMaxTransfers) {
    throw Error(Fault::kBusy, "{} files are being transferred; try again in a moment", transfers_);
  }
  ++transfers_;
  const Respond done = [this, respond](const pb::Reply& reply) {
    --transfers_;
    respond(reply);
  };
  transferring_.run(std::move(work), [then = std::move(then), done](const std::optional<Error>& failure) {
    try {
      failure ? done(failureReply(*failure)) : then(done);
    } catch (const Error& error) {
      done(failureReply(error));
    }
  });
}

/// Empty for a file that is not in the library.
std::string AssetDesk::hashOf(const std::string& name) const {
  for (const auto& [hash, asset] : rig_.library().records().assets) {
    if (sameName(asset.name(), name)) {
      return hash;
    }
  }
  return {};
}

void AssetDesk::build(const dsp::BlockSpec& spec, dsp::SampleRate rate, dsp::Use use, const Sound::Deliver& deliver) {
  const auto block = std::make_shared<std::unique_ptr<dsp::Block>>();
  const auto work = [=, this, hash = hashOf(spec.file)] {
    *block = dsp::buildBlock(spec, decodeAsset(dsp::fileParam(*spec.type)->asset, spec.file, fetch_(spec.file, hash)),
                             rate, use);
  };
  building_.run(work, [=, this](const std::optional<Error>& failure) {
    if (failure) {  // the show goes on without the file
      missing_ = spec.file;
      bulletin_.post(Bulletin::Topic::kMissingFile,
                     fmt::format("{} plays without {}: {}", spec.type->id, inQuotes(spec.file), failure->what()));
    } else if (spec.file == missing_) {
      bulletin_.post(Bulletin::Topic::kMissingFile, {});
    }
    deliver(failure ? dsp::buildBlock(spec, {}, rate, use) : std::move(*block));
    on_built_();
  });
}

}  // namespace backline
