#include "storage/records.hpp"

namespace backline::storage {
namespace {

struct MemoryWriter {
  Records& records;

  void operator()(const PutPreset& put) const {
    records.presets[put.id].name = put.name;
    records.presets[put.id].saved = put.saved;
  }
  void operator()(const PutEdits& put) const {
    if (const auto preset = records.presets.find(put.preset); preset != records.presets.end()) {
      preset->second.edited = put.edited;
    }
  }
  void operator()(const DeletePreset& gone) const { records.presets.erase(gone.id); }
  void operator()(const pb::Bank& bank) const { records.banks[bank.id()] = bank; }
  void operator()(const DeleteBank& gone) const { records.banks.erase(gone.id); }
  void operator()(const pb::Setlist& setlist) const { records.setlists[setlist.id()] = setlist; }
  void operator()(const DeleteSetlist& gone) const { records.setlists.erase(gone.id); }
  void operator()(const PutSetting& put) const { records.settings[put.key] = put.value; }
  void operator()(const PutPairing& put) const { records.pairings[put.id] = put.pairing; }
  void operator()(const DeletePairing& gone) const { records.pairings.erase(gone.id); }
  void operator()(const PutAsset& put) const { records.assets[put.asset.hash()] = put.asset; }
  void operator()(const DeleteAsset& gone) const { records.assets.erase(gone.hash); }
};

}  // namespace

void applyWrite(Records& records, const Write& write) { std::visit(MemoryWriter{records}, write); }

}  // namespace backline::storage
