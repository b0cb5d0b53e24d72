#include "server/library/library.hpp"

#include "base/names.hpp"
#include "base/text.hpp"
#include "server/patch/patch.hpp"

namespace backline {
namespace {

const std::string& nameOf(const storage::PresetRecord& preset) { return preset.name; }
const std::string& nameOf(const pb::Bank& bank) { return bank.name(); }
const std::string& nameOf(const pb::Setlist& setlist) { return setlist.name(); }

template <typename Map>
uint32_t idNamed(const Map& entries, std::string_view name) {
  name = trimmed(name);
  const auto entry =
      std::find_if(entries.begin(), entries.end(), [&](const auto& one) { return sameName(nameOf(one.second), name); });
  return entry == entries.end() ? 0 : entry->first;
}

template <typename Map>
uint32_t findEntry(const Map& entries, const pb::Ref& ref, std::string_view what) {
  if (ref.has_id()) {
    if (!entries.contains(ref.id())) {
      throw Error(Fault::kUnknownName, "there is no {} with id {}; it may have been deleted", what, ref.id());
    }
    return ref.id();
  }
  if (const uint32_t id = idNamed(entries, ref.name()); id != 0) {
    return id;
  }
  std::vector<std::string_view> known;
  known.reserve(entries.size());
  for (const auto& [id, entry] : entries) {
    known.push_back(nameOf(entry));
  }
  throw unknownName(what, ref.name(), known);
}

template <typename Map>
uint32_t lastKey(const Map& entries) {
  return entries.empty() ? 0 : entries.rbegin()->first;
}

pb::Patch patchOf(const storage::PresetRecord& preset, const std::string& bytes) {
  try {
    return decodePatch(bytes);
  } catch (const Error& error) {
    throw Error(error.fault(), "the preset {} cannot be played: {}", inQuotes(preset.name), error.what());
  }
}

pb::PresetInfo infoOf(const storage::PresetRecord& preset) {
  pb::PresetInfo info;
  info.set_name(preset.name);
  info.set_edited(preset.edited && *preset.edited != preset.saved);
  return info;
}

/// An entry with no name tells clients that it has gone.
struct ChangeWriter {
  const storage::Records& records;
  pb::State& change;

  void notePreset(uint32_t id) const {
    const auto preset = records.presets.find(id);
    (*change.mutable_presets())[id] = preset == records.presets.end() ? pb::PresetInfo{} : infoOf(preset->second);
  }
  void operator()(const storage::PutPreset& put) const { notePreset(put.id); }
  void operator()(const storage::PutEdits& put) const { notePreset(put.preset); }
  void operator()(const storage::DeletePreset& gone) const { notePreset(gone.id); }
  void operator()(const pb::Bank& bank) const { (*change.mutable_banks())[bank.id()] = bank; }
  void operator()(const storage::DeleteBank& gone) const { (*change.mutable_banks())[gone.id] = {}; }
  void operator()(const pb::Setlist& setlist) const { (*change.mutable_setlists())[setlist.id()] = setlist; }
  void operator()(const storage::DeleteSetlist& gone) const { (*change.mutable_setlists())[gone.id] = {}; }
  void operator()(const storage::PutAsset& put) const { (*change.mutable_assets())[put.asset.hash()] = put.asset; }
  void operator()(const storage::DeleteAsset& gone) const { (*change.mutable_assets())[gone.hash] = {}; }
  void operator()(const auto& /*not_in_the_library*/) const {}
};

}  // namespace

Library::Library(storage::Records records) : records_(std::move(records)) { noteLastId(); }

uint32_t Library::findPreset(const pb::Ref& ref) const { return findEntry(records_.presets, ref, "preset"); }
uint32_t Library::findBank(const pb::Ref& ref) const { return findEntry(records_.banks, ref, "bank"); }
uint32_t Library::findSetlist(const pb::Ref& ref) const { return findEntry(records_.setlists, ref, "setlist"); }

uint32_t Library::presetNamed(std::string_view name) const { return idNamed(records_.presets, name); }
uint32_t Library::bankNamed(std::string_view name) const { return idNamed(records_.banks, name); }
uint32_t Library::setlistNamed(std::string_view name) const { return idNamed(records_.setlists, name); }

const pb::Asset& Library::findAsset(const std::string& name) const {
  std::vector<std::string_view> known;
  for (const auto& [hash, asset] : records_.assets) {
    if (sameName(asset.name(), name)) {
      return asset;
    }
    known.push_back(asset.name());
  }
  if (known.empty()) {
    throw Error(Fault::kUnknownName, "there is no file {} in the library; upload it first", inQuotes(name));
  }
  throw unknownName("uploaded file", name, known);
}

std::string Library::assetName(const std::string& name, dsp::AssetKind kind) const {
  const pb::Asset& asset = findAsset(name);
  if (static_cast<dsp::AssetKind>(asset.kind()) != kind) {
    throw Error(Fault::kConflict, "{} is {}", inQuotes(name),
                kind == dsp::AssetKind::kAmpModel ? "an impulse response, which goes in a cab"
                                                  : "an amp model, which goes in an amp");
  }
  return asset.name();
}

pb::Preset Library::savedPreset(uint32_t id) const {
  const storage::PresetRecord& record = records_.presets.at(id);
  pb::Preset preset;
  preset.set_id(id);
  preset.set_name(record.name);
  *preset.mutable_patch() = patchOf(record, record.saved);
  return preset;
}

pb::Patch Library::workingPatch(uint32_t id) const {
  const storage::PresetRecord& record = records_.presets.at(id);
  return patchOf(record, record.edited.value_or(record.saved));
}

std::vector<uint32_t> Library::banksOf(uint32_t setlist) const {
  if (setlist != 0) {
    const auto& banks = records_.setlists.at(setlist).banks();
    return {banks.begin(), banks.end()};
  }
  std::vector<uint32_t> banks;
  for (const auto& [id, bank] : records_.banks) {
    banks.push_back(id);
  }
  return banks;
}

void Library::apply(const storage::Write& write, pb::State& change) {
  storage::applyWrite(records_, write);
  noteLastId();
  std::visit(ChangeWriter{records_, change}, write);
}

void Library::list(pb::State& state) const {
  for (const auto& [id, preset] : records_.presets) {
    (*state.mutable_presets())[id] = infoOf(preset);
  }
  state.mutable_banks()->insert(records_.banks.begin(), records_.banks.end());
  state.mutable_setlists()->insert(records_.setlists.begin(), records_.setlists.end());
  state.mutable_assets()->insert(records_.assets.begin(), records_.assets.end());
}

void Library::noteLastId() {
  last_id_ = std::max({last_id_, lastKey(records_.presets), lastKey(records_.banks), lastKey(records_.setlists)});
}

}  // namespace backline
