// What the rig keeps, and the writes that change it. The same writes change the database and the copy in memory.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "proto/schema/patch.pb.h"

namespace backline::storage {

/// Patches stay encoded until they are played, so that a large library loads quickly and takes little memory.
struct PresetRecord {
  std::string name;
  std::string saved;                  ///< An encoded `pb::Patch`.
  std::optional<std::string> edited;  ///< The same with its unsaved edits, if it has any.

  bool operator==(const PresetRecord&) const = default;
};

/// A client or a piece of hardware that has been let in.
struct Pairing {
  std::string name;
  std::string kind;
  int role = 0;        ///< A `pb::Role`.
  std::string secret;  ///< The hash of a client's token, or a board's key.

  bool operator==(const Pairing&) const = default;
};

struct Records {
  std::map<uint32_t, PresetRecord> presets;
  std::map<uint32_t, pb::Bank> banks;
  std::map<uint32_t, pb::Setlist> setlists;
  std::map<std::string, std::string> settings;
  std::map<std::string, Pairing> pairings;
  std::map<std::string, pb::Asset> assets;  ///< By hash. Their content stays in the database.
};

/// Leaves the unsaved edits as they are.
struct PutPreset {
  uint32_t id;
  std::string name;
  std::string saved;
};
/// Does nothing if the preset has gone.
struct PutEdits {
  uint32_t preset;
  std::optional<std::string> edited;
};
struct DeletePreset {
  uint32_t id;
};
struct DeleteBank {
  uint32_t id;
};
struct DeleteSetlist {
  uint32_t id;
};
struct PutSetting {
  std::string key;
  std::string value;
};
struct PutPairing {
  std::string id;
  Pairing pairing;
};
struct DeletePairing {
  std::string id;
};

struct PutAsset {
  pb::Asset asset;
  std::shared_ptr<const std::string> content;
};
struct DeleteAsset {
  std::string hash;
};

/// A bank or a setlist stands for putting it. Nothing may be deleted while a bank or a setlist still refers to it.
using Write = std::variant<PutPreset, PutEdits, DeletePreset, pb::Bank, DeleteBank, pb::Setlist, DeleteSetlist,
                           PutSetting, PutPairing, DeletePairing, PutAsset, DeleteAsset>;
using Writes = std::vector<Write>;

void applyWrite(Records& records, const Write& write);

/// The writes that lead from nothing to `records`, but for the assets, whose content is not there.
Writes writesOf(const Records& records);

}  // namespace backline::storage
