// All work with amp models and impulse responses that takes time: checking, storing, exporting and loading them.
#pragma once

#include "proto/link/background.hpp"
#include "server/keeping/bulletin.hpp"
#include "server/keeping/librarian.hpp"

namespace backline {

/// Uploads, imports and exports under way at once. Each may hold a few tens of megabytes.
constexpr size_t kMaxTransfers = 4;

class AssetDesk {
 public:
  /// Gives an asset's content. It is called on other threads, and may block or throw.
  using Fetch = std::function<std::string(const std::string& name, const std::string& hash)>;

  /// Becomes the rig's workshop. `on_built` is called when a block has been delivered.
  AssetDesk(boost::asio::io_context& io, Rig& rig, Librarian& librarian, Bulletin& bulletin, Fetch fetch,
            Task on_built);

  void upload(const pb::Arrange::Upload& request, const Respond& respond);
  void remove(const std::string& name, const Respond& respond);
  void importPreset(const pb::Document& document, const Respond& respond);
  void exportPreset(const pb::Ref& preset, const Respond& respond);

 private:
  void transfer(Task work, std::function<void(const Respond&)> then, const Respond& respond);
  [[nodiscard]] std::string hashOf(const std::string& name) const;
  void build(const dsp::BlockSpec& spec, dsp::SampleRate rate, dsp::Use use, const Sound::Deliver& deliver);

  Rig& rig_;
  Librarian& librarian_;
  Bulletin& bulletin_;
  Fetch fetch_;
  Task on_built_;
  size_t transfers_ = 0;
  std::string missing_;  // the file that the bulletin is about
  // Two threads, so that a preset never waits behind an upload.
  Background transferring_;
  Background building_;
};

}  // namespace backline
