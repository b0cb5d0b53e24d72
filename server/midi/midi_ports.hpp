// The rig's MIDI ports on ALSA and JACK, through RtMidi, with devices that come and go.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/midi.hpp"

namespace backline {

struct MidiSystems {
  bool alsa = true;
  bool jack = true;
};

/// Its calls may block. It is for one thread at a time.
class MidiPorts {
 public:
  /// Called on RtMidi's threads. A short message is padded with zeros.
  using OnMessage = std::function<void(const midi::Message&)>;

  struct Listing {
    std::vector<std::string> systems;
    std::vector<std::string> inputs;
    std::vector<std::string> outputs;
    bool output_opened = false;  ///< The chosen output has just been found.
    bool input_lost = false;
  };

  /// Opens the rig's own ports on each of the `wanted` systems that is there.
  MidiPorts(MidiSystems wanted, OnMessage on_message);
  ~MidiPorts();
  MidiPorts(const MidiPorts&) = delete;
  MidiPorts& operator=(const MidiPorts&) = delete;

  /// Listens to every hardware input that is there now, and sends to the port with `output` in its name.
  Listing scan(const std::string& output);

  void send(const midi::Message& message);

 private:
  class System;

  OnMessage on_message_;
  std::vector<std::unique_ptr<System>> systems_;
};

}  // namespace backline
