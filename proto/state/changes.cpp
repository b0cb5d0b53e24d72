#include "proto/state/changes.hpp"

#include <algorithm>

namespace backline {
namespace {

template <typename Message>
struct Section {
  bool (pb::State::*present)() const;
  const Message& (pb::State::*read)() const;
  Message* (pb::State::*write)();
};

/// The one list of the parts of `State` that are replaced whole.
template <typename Visit>
void forEachSection(Visit visit) {
  using pb::State;
  visit(Section<pb::Position>{&State::has_position, &State::position, &State::mutable_position});
  visit(Section<pb::Current>{&State::has_current, &State::current, &State::mutable_current});
  visit(Section<pb::Levels>{&State::has_levels, &State::levels, &State::mutable_levels});
  visit(Section<pb::Tuner>{&State::has_tuner, &State::tuner, &State::mutable_tuner});
  visit(Section<pb::Bindings>{&State::has_bindings, &State::bindings, &State::mutable_bindings});
  visit(Section<pb::Audio>{&State::has_audio, &State::audio, &State::mutable_audio});
  visit(Section<pb::Storage>{&State::has_storage, &State::storage, &State::mutable_storage});
  visit(Section<pb::Devices>{&State::has_devices, &State::devices, &State::mutable_devices});
  visit(Section<pb::Tempo>{&State::has_tempo, &State::tempo, &State::mutable_tempo});
  visit(Section<pb::Midi>{&State::has_midi, &State::midi, &State::mutable_midi});
}

template <typename Map>
void overlay(Map& entries, const Map& newer) {
  for (const auto& [id, entry] : newer) {
    entries[id] = entry;
  }
}

template <typename Map>
void dropDeleted(Map& entries, const Map& newer) {
  for (const auto& [id, entry] : newer) {
    if (entry.name().empty()) {
      entries.erase(id);
    }
  }
}

}  // namespace

void mergeChange(pb::State& earlier, const pb::State& change) {
  earlier.set_revision(change.revision());
  forEachSection([&](auto section) {
    if ((change.*section.present)()) {
      *(earlier.*section.write)() = (change.*section.read)();
    }
  });
  overlay(*earlier.mutable_blocks(), change.blocks());
  overlay(*earlier.mutable_presets(), change.presets());
  overlay(*earlier.mutable_banks(), change.banks());
  overlay(*earlier.mutable_setlists(), change.setlists());
  overlay(*earlier.mutable_assets(), change.assets());
  if (change.has_current()) {
    const auto& listed = change.current().blocks();
    auto& blocks = *earlier.mutable_blocks();
    for (auto entry = blocks.begin(); entry != blocks.end();) {
      entry = std::find(listed.begin(), listed.end(), entry->first) == listed.end() ? blocks.erase(entry) : ++entry;
    }
  }
}

void applyChange(pb::State& state, const pb::State& change) {
  mergeChange(state, change);
  dropDeleted(*state.mutable_presets(), change.presets());
  dropDeleted(*state.mutable_banks(), change.banks());
  dropDeleted(*state.mutable_setlists(), change.setlists());
  dropDeleted(*state.mutable_assets(), change.assets());
}

pb::State difference(const pb::State& before, const pb::State& after) {
  pb::State change;
  forEachSection([&](auto section) {
    if ((after.*section.present)() &&
        (!(before.*section.present)() || !sameMessage((before.*section.read)(), (after.*section.read)()))) {
      *(change.*section.write)() = (after.*section.read)();
    }
  });
  for (const auto& [id, block] : after.blocks()) {
    if (const auto old = before.blocks().find(id); old == before.blocks().end() || !sameMessage(old->second, block)) {
      (*change.mutable_blocks())[id] = block;
    }
  }
  return change;
}

void stripLibrary(pb::State& state) {
  state.clear_presets();
  state.clear_banks();
  state.clear_setlists();
  state.clear_assets();
}

pb::Patch currentPatch(const pb::State& state) {
  pb::Patch patch;
  for (const uint32_t id : state.current().blocks()) {
    if (const auto block = state.blocks().find(id); block != state.blocks().end()) {
      *patch.add_blocks() = block->second;
    }
  }
  *patch.mutable_bindings() = state.current().bindings();
  return patch;
}

}  // namespace backline
