// What a server passes to the fresh copy of itself that takes over when the audio driver is stuck. PortAudio cannot
// close a stream whose device has gone, and only a new process can open that device again.
#pragma once

#include <optional>

#include "proto/schema/state.pb.h"
#include "server/rig/history.hpp"
#include "storage/records.hpp"

namespace backline {

struct Handover {
  int listener = -1;  ///< The control port's socket, which stays open so that no client is turned away.
  uint16_t hardware_port = 0;
  pb::AudioSetup audio;       ///< The devices that were in use, by name.
  storage::Writes unwritten;  ///< Edits and settings that the disk would not take.
  History history;
  bool tuner_on = false;
  bool had_file = true;  ///< Without it, `unwritten` and `history` are about presets that are not the database's.
};

/// Replaces this process with the same program and arguments. It returns only by throwing.
void restartWith(const Handover& handover);

/// Nothing if this process was started in the usual way.
std::optional<Handover> receivedHandover();

}  // namespace backline
