// The one owner of state. Every link's requests end here, in order and on one thread, and come out as sound and as
// numbered changes. It knows nothing of sockets, disks or clocks, so `render` plays through it too.
#pragma once

#include <functional>

#include "server/library/library.hpp"
#include "server/patch/patch.hpp"
#include "server/rig/history.hpp"
#include "server/rig/sound.hpp"
#include "server/rig/sweeps.hpp"

namespace backline {

/// A request that throws has changed nothing.
class Rig {
 public:
  /// Any may be empty. None may call back into the rig, except to read it.
  struct Hooks {
    std::function<void(const pb::State&)> on_change;
    /// Something that should survive a restart, and that nobody waits for.
    std::function<void(const storage::Write&)> on_write;
    /// Checks a file that an edit names. By default it must be an asset, so no request can make the rig read a path.
    FileNamer name_file;
  };

  explicit Rig(storage::Records records, Hooks hooks = {});

  void perform(const pb::Perform& request);
  void edit(const pb::Edit& request);
  void setLevels(const pb::Levels& update);

  /// The sections that others know best: audio, storage, devices and MIDI.
  void report(const pb::State& sections);

  /// The current preset at the moment that a save is asked for.
  struct Take {
    uint32_t preset;
    pb::Patch heard;    ///< What is saved: swept values included.
    pb::Patch working;  ///< To tell afterwards whether there have been more edits.
  };

  /// `preset` is as in `pb::Edit`.
  [[nodiscard]] Take take(uint32_t preset) const;

  /// The preset's deletion is on its way to the disk, so it cannot be chosen. 0 ends that.
  void doom(uint32_t preset) { doomed_ = preset; }

  /// Takes in writes that are on disk.
  void applyStored(const storage::Writes& writes);

  /// The same for the save of `take` as preset `to`. If the preset that was taken is still playing, it plays on as
  /// `to`.
  void applySaved(const storage::Writes& writes, const Take& take, uint32_t to);

  /// For a server that takes over from another.
  [[nodiscard]] const History& history() const { return history_; }
  void inherit(History history);

  /// Without the library.
  [[nodiscard]] const pb::State& state() const { return state_; }

  [[nodiscard]] const Library& library() const { return library_; }
  Sound& sound() { return sound_; }

 private:
  void resume();
  void enter(const pb::Position& position);
  void checkMeantFor(uint32_t preset) const;
  void change(const pb::Edit& request);
  [[nodiscard]] pb::Patch withCheckedFiles(const pb::Patch& patch) const;
  void setWorking(pb::Patch patch);
  void remember(const storage::Write& write);
  void rememberSetting(const char* key, const google::protobuf::MessageLite& value);
  void settle();
  void play(const dsp::ChainSpec& chain);
  void publish();

  Library library_;
  Hooks hooks_;
  Sound sound_;
  History history_;
  Sweeps sweeps_;

  pb::Patch saved_;    // the current preset as it is stored
  pb::Patch working_;  // and with its unsaved edits
  bool hold_ = false;
  dsp::BlockId free_block_id_ = 1;
  uint32_t doomed_ = 0;

  pb::State state_;
  pb::State published_;
  pb::State library_changes_;  // since `published_`
};

}  // namespace backline
