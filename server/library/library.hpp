// The presets, banks, setlists and settings in memory, so that looking something up never waits for the disk.
#pragma once

#include "dsp/effect/asset.hpp"
#include "proto/schema/control.pb.h"
#include "storage/records.hpp"

namespace backline {

/// Keys of the stored settings.
namespace setting {
constexpr const char* kPosition = "position";
constexpr const char* kLevels = "levels";
constexpr const char* kTuner = "tuner";
constexpr const char* kBindings = "bindings";
constexpr const char* kAudio = "audio";
constexpr const char* kTempo = "tempo";
constexpr const char* kMidi = "midi";
}  // namespace setting

class Library {
 public:
  explicit Library(storage::Records records);

  [[nodiscard]] const storage::Records& records() const { return records_; }

  /// These return an id, or throw an error that names the nearest.
  [[nodiscard]] uint32_t findPreset(const pb::Ref& ref) const;
  [[nodiscard]] uint32_t findBank(const pb::Ref& ref) const;
  [[nodiscard]] uint32_t findSetlist(const pb::Ref& ref) const;

  /// 0 if the name is free.
  [[nodiscard]] uint32_t presetNamed(std::string_view name) const;
  [[nodiscard]] uint32_t bankNamed(std::string_view name) const;
  [[nodiscard]] uint32_t setlistNamed(std::string_view name) const;

  /// Throws an error that names the nearest.
  [[nodiscard]] const pb::Asset& findAsset(const std::string& name) const;

  /// The asset's own spelling of `name`. Throws if there is none of that kind.
  [[nodiscard]] std::string assetName(const std::string& name, dsp::AssetKind kind) const;

  /// These throw, and name the preset, if it cannot be played.
  [[nodiscard]] pb::Preset savedPreset(uint32_t id) const;
  [[nodiscard]] pb::Patch workingPatch(uint32_t id) const;

  /// Setlist 0 is all banks.
  [[nodiscard]] std::vector<uint32_t> banksOf(uint32_t setlist) const;

  /// Empty if it was never stored.
  template <typename Message>
  [[nodiscard]] Message setting(const char* key) const {
    Message message;
    const auto stored = records_.settings.find(key);
    return stored != records_.settings.end() && message.ParseFromString(stored->second) ? message : Message{};
  }

  /// One that nothing has had since the server started, so that a stale reference cannot hit something else.
  [[nodiscard]] uint32_t freeId() const { return last_id_ + 1; }

  /// Also notes in `change` what clients must learn.
  void apply(const storage::Write& write, pb::State& change);

  /// Adds the whole library to a snapshot.
  void list(pb::State& state) const;

 private:
  void noteLastId();

  storage::Records records_;
  uint32_t last_id_ = 0;
};

}  // namespace backline
