// Hands each request to the part of the server whose job it is.
#pragma once

#include "server/access/gatekeeper.hpp"
#include "server/audio/audio_host.hpp"
#include "server/controls/hardware_desk.hpp"
#include "server/keeping/asset_desk.hpp"
#include "server/midi/midi_desk.hpp"

namespace backline {

struct Dispatcher {
  Rig& rig;
  Librarian& librarian;
  AssetDesk& assets;
  AudioHost& audio;
  MidiDesk& midi;
  Gatekeeper& gatekeeper;
  HardwareDesk& hardware;
  Task on_pairings_changed;

  /// Calls `respond` once, and never throws.
  void dispatch(const pb::Request& request, const Respond& respond) const;

 private:
  void route(const pb::Request& request, const Respond& respond) const;
  void answer(const pb::Query& query, const Respond& respond) const;
  void perform(const pb::Perform& request) const;
  void arrange(const pb::Arrange& request, const Respond& respond) const;
  void configure(const pb::Configure& request, const Respond& respond) const;
};

}  // namespace backline
