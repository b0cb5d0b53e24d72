// The rig's MIDI ports on ALSA and JACK, through RtMidi, with devices that come and go.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/midi.hpp"

namespace backline {

class JackWatch;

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
    bool output_opened = false;  ///< An output has just been found.
    bool input_lost = false;
  };

  MidiPorts(MidiSystems wanted, OnMessage on_message);
  ~MidiPorts();
  MidiPorts(const MidiPorts&) = delete;
  MidiPorts& operator=(const MidiPorts&) = delete;

  /// Opens the rig's own ports on each system that is there now, listens to every hardware input, and sends to the port
  /// with `output` in its name. A device whose connection is broken is opened again, even if no scan saw it away.
  Listing scan(const std::string& output);

  void send(const midi::Message& message);

 private:
  class System;

  void dropDeadJack();

  MidiSystems wanted_;
  OnMessage on_message_;
  std::unique_ptr<System> alsa_;
  std::unique_ptr<JackWatch> jack_watch_;
  std::unique_ptr<System> jack_;
};

}  // namespace backline
