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

Writes writesOf(const Records& records) {
  Writes writes;
  for (const auto& [id, preset] : records.presets) {
    writes.emplace_back(PutPreset{id, preset.name, preset.saved});
    writes.emplace_back(PutEdits{id, preset.edited});
  }
  for (const auto& [id, bank] : records.banks) {
    writes.emplace_back(bank);
  }
  for (const auto& [id, setlist] : records.setlists) {
    writes.emplace_back(setlist);
  }
  for (const auto& [key, value] : records.settings) {
    writes.emplace_back(PutSetting{key, value});
  }
  for (const auto& [id, pairing] : records.pairings) {
    writes.emplace_back(PutPairing{id, pairing});
  }
  return writes;
}

}  // namespace backline::storage
