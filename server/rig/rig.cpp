#include "server/rig/rig.hpp"

#include "base/names.hpp"
#include "dsp/effect/tempo.hpp"
#include "proto/state/changes.hpp"
#include "proto/state/protocol.hpp"
#include "server/library/position.hpp"
#include "server/patch/bindings.hpp"
#include "server/patch/edits.hpp"
#include "server/patch/patch.hpp"
#include "server/rig/levels.hpp"

namespace backline {

Rig::Rig(storage::Records records, Hooks hooks)
    : library_(std::move(records)), sound_([this](uint32_t preset) { return toSpec(library_.workingPatch(preset)); }) {
  *state_.mutable_levels() = updated(pb::Levels{}, library_.setting<pb::Levels>(setting::kLevels));
  *state_.mutable_tuner() = updated(pb::Tuner{}, library_.setting<pb::Tuner>(setting::kTuner));
  *state_.mutable_bindings() = withDefaults(library_.setting<pb::Bindings>(setting::kBindings));
  const double bpm = library_.setting<pb::Tempo>(setting::kTempo).bpm();
  state_.mutable_tempo()->set_bpm(bpm == 0 ? dsp::kUsualTempo : checkedTempo(bpm));
  resume();
  settle();
  hooks_ = std::move(hooks);
  if (!hooks_.name_file) {
    hooks_.name_file = std::bind_front(&Library::assetName, &library_);
  }
}

/// Returns to the preset that was playing or, failing that, to the first that can be played.
void Rig::resume() {
  auto position = library_.setting<pb::Position>(setting::kPosition);
  std::vector<uint32_t> candidates;
  if (library_.records().presets.contains(position.preset())) {
    candidates.push_back(position.preset());
  }
  for (const auto& [id, preset] : library_.records().presets) {
    candidates.push_back(id);
  }
  std::string cause = "it has none";
  for (const uint32_t preset : candidates) {
    try {
      position.set_preset(preset);
      enter(locate(library_, position));
      return;
    } catch (const Error& error) {
      cause = error.what();
    }
  }
  throw Error(Fault::kStorage, "the database has no preset to play ({}); name another file with --db", cause);
}

void Rig::perform(const pb::Perform& request) {
  switch (request.what_case()) {
    case pb::Perform::kHold:
      hold_ = request.hold();
      break;
    case pb::Perform::kMute:
      state_.mutable_levels()->set_mute(request.mute());
      break;
    case pb::Perform::kTuner:
      *state_.mutable_tuner() = updated(state_.tuner(), request.tuner());
      break;
    case pb::Perform::kTempoBpm:
      state_.mutable_tempo()->set_bpm(checkedTempo(request.tempo_bpm()));
      break;
    case pb::Perform::kMove:
      sweeps_.move(request.move());
      break;
    default:
      enter(moved(library_, state_.position(), request));
  }
  settle();
}

void Rig::enter(const pb::Position& position) {
  if (position.preset() != state_.position().preset()) {
    if (position.preset() == doomed_) {
      throw Error(Fault::kConflict, "that preset is being deleted");
    }
    pb::Patch working = library_.workingPatch(position.preset());
    saved_ = library_.savedPreset(position.preset()).patch();
    working_ = std::move(working);
    hold_ = false;
    sweeps_.reassert();
  }
  *state_.mutable_position() = position;
}

void Rig::edit(const pb::Edit& request) {
  checkMeantFor(request.preset());
  const uint32_t preset = state_.position().preset();
  if (request.has_undo() || request.has_redo()) {
    const History::Way way = request.has_undo() ? History::Way::kBack : History::Way::kForward;
    pb::Patch patch = withCheckedFiles(history_.peek(preset, way));  // a file may have been deleted since
    history_.step(preset, way, working_);
    setWorking(std::move(patch));
    sweeps_.reassert();
  } else {
    change(request);
  }
  settle();
}

void Rig::change(const pb::Edit& request) {
  for (const pb::Patch* patch : {&saved_, &working_}) {
    for (const pb::Block& block : patch->blocks()) {
      free_block_id_ = std::max(free_block_id_, block.id() + 1);
    }
  }
  const pb::Patch raw = request.has_revert() ? saved_ : edited(working_, request, free_block_id_);
  pb::Patch patch = normalised(withCheckedFiles(raw));  // the last thing that can throw

  std::string drag;
  if (request.has_set()) {
    dsp::BlockSpec block = toSpec(working_.blocks(findBlock(working_, request.set().block())));
    const size_t param = applySetting(block, request.set().setting());
    hold_ = block.type->params[param].on_change == dsp::OnChange::kHoldSwitch ? block.values[param] != 0 : hold_;
    sweeps_.yield(block.id, param);
    drag = fmt::format("{} {}", block.id, param);
  } else if (request.has_chain_text() || request.has_patch()) {
    hold_ = holdsSwitch(toSpec(raw));
    sweeps_.reassert();
    sound_.startAfresh();
  } else if (request.has_revert() || request.has_bind()) {
    sweeps_.reassert();
  }
  if (!sameMessage(patch, working_)) {
    history_.record(state_.position().preset(), working_, drag, request.set().continues());
    setWorking(std::move(patch));
  }
}

/// A file that the preset has already may have been lost to damage, which must not stop it from being edited.
pb::Patch Rig::withCheckedFiles(const pb::Patch& patch) const {
  return withFiles(patch, [this](const std::string& name, dsp::AssetKind kind) {
    return usesFile(working_, name, kind) || usesFile(saved_, name, kind) ? name : hooks_.name_file(name, kind);
  });
}

void Rig::setWorking(pb::Patch patch) {
  working_ = std::move(patch);
  const bool clean = sameMessage(working_, saved_);
  remember(storage::PutEdits{state_.position().preset(),
                             clean ? std::nullopt : std::optional(working_.SerializeAsString())});
}

void Rig::checkMeantFor(uint32_t preset) const {
  if (preset != 0 && preset != state_.position().preset()) {
    throw Error(Fault::kConflict, "the preset has changed to {} meanwhile, so nothing was done",
                inQuotes(state_.current().name()));
  }
}

void Rig::setLevels(const pb::Levels& update) {
  *state_.mutable_levels() = updated(state_.levels(), update);
  settle();
}

void Rig::report(const pb::State& sections) {
  mergeChange(state_, sections);
  settle();
}

void Rig::inherit(History history) {
  history_ = std::move(history);
  settle();
}

Rig::Take Rig::take(uint32_t preset) const {
  checkMeantFor(preset);
  return {state_.position().preset(), normalised(currentPatch(state_)), working_};
}

void Rig::applyStored(const storage::Writes& writes) {
  for (const storage::Write& write : writes) {
    library_.apply(write, library_changes_);
    if (const auto* upload = std::get_if<storage::PutAsset>(&write)) {
      sound_.reload(upload->asset.name());
    }
  }
  pb::Bindings bindings = withDefaults(library_.setting<pb::Bindings>(setting::kBindings));
  if (!sameMessage(bindings, state_.bindings())) {
    *state_.mutable_bindings() = std::move(bindings);
    sweeps_.reassert();
  }
  *state_.mutable_position() = locate(library_, state_.position());
  settle();
}

void Rig::applySaved(const storage::Writes& writes, const Take& take, uint32_t to) {
  const uint32_t from = take.preset;
  const bool playing = state_.position().preset() == from;
  // Edits that came in while the disk was busy are not in the save, and stay unsaved.
  const pb::Patch latest = library_.workingPatch(from);
  const bool edited_since = !sameMessage(latest, take.working);
  for (const storage::Write& write : writes) {
    library_.apply(write, library_changes_);
  }
  remember(
      storage::PutEdits{from, edited_since && !playing ? std::optional(latest.SerializeAsString()) : std::nullopt});
  if (playing) {
    state_.mutable_position()->set_preset(to);
    sound_.rekey(from, to);
    history_.rekey(from, to);
    saved_ = library_.savedPreset(to).patch();
    setWorking(edited_since ? working_ : saved_);
  }
  applyStored({});
}

void Rig::remember(const storage::Write& write) {
  library_.apply(write, library_changes_);
  if (hooks_.on_write) {
    hooks_.on_write(write);
  }
}

void Rig::rememberSetting(const char* key, const google::protobuf::MessageLite& value) {
  const auto& stored = library_.records().settings;
  if (std::string bytes = value.SerializeAsString(); !stored.contains(key) || stored.at(key) != bytes) {
    remember(storage::PutSetting{key, std::move(bytes)});
  }
}

/// Derives the sound, what is stored and what clients see from the few facts above, so that none can be forgotten.
void Rig::settle() {
  const uint32_t preset = state_.position().preset();
  *state_.mutable_current()->mutable_bindings() = working_.bindings();
  dsp::ChainSpec chain = toSpec(working_);
  sweeps_.applyTo(chain, state_);
  setHoldSwitches(chain, hold_);
  followTempo(chain, state_.tempo().bpm());
  play(chain);

  pb::Current& current = *state_.mutable_current();
  current.set_preset(preset);
  current.set_name(library_.records().presets.at(preset).name);
  current.set_edited(!sameMessage(working_, saved_));
  current.set_can_undo(history_.canUndo(preset));
  current.set_can_redo(history_.canRedo(preset));
  current.set_hold(hold_);
  current.clear_blocks();
  state_.clear_blocks();
  for (const dsp::BlockSpec& block : chain) {
    current.add_blocks(block.id);
    (*state_.mutable_blocks())[block.id] = toMessage(block);
  }

  pb::Tuner tuner = state_.tuner();
  tuner.clear_on();  // a rig never starts silent because of the tuner
  rememberSetting(setting::kTuner, tuner);
  rememberSetting(setting::kTempo, state_.tempo());
  rememberSetting(setting::kLevels, state_.levels());
  rememberSetting(setting::kPosition, state_.position());
  publish();
}

void Rig::play(const dsp::ChainSpec& chain) {
  Sound::Wanted wanted{.preset = state_.position().preset(),
                       .chain = chain,
                       .input_gain = dsp::Decibels{state_.levels().input_db()}.gain(),
                       .output_gain = isSilenced(state_) ? 0 : dsp::Decibels{state_.levels().output_db()}.gain()};
  if (state_.position().bank() != 0) {
    const auto& slots = library_.records().banks.at(state_.position().bank()).presets();
    wanted.warm.insert(slots.begin(), slots.end());
    wanted.warm.erase(0);
  }
  sound_.want(std::move(wanted));
}

void Rig::publish() {
  pb::State news = difference(published_, state_);
  mergeChange(news, std::exchange(library_changes_, {}));
  const bool any = news.ByteSizeLong() > 0;
  state_.set_revision(published_.revision() + (any ? 1 : 0));
  if (any) {
    news.set_revision(state_.revision());
    published_ = state_;
    if (hooks_.on_change) {
      hooks_.on_change(news);
    }
  }
}

}  // namespace backline
