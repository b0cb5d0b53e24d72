// A JACK server with no sound card, and a guitarist and a listener to plug into it.
#pragma once

#include <jack/jack.h>

#include <mutex>

#include "base/descriptor.hpp"
#include "base/midi.hpp"
#include "tests/stage/process.hpp"
#include "tests/support/signals.hpp"

namespace backline::test {

/// Sets the environment, so that this process and its children use no other JACK server.
class JackServer {
 public:
  explicit JackServer(bool realtime = false);
  ~JackServer();
  JackServer(const JackServer&) = delete;
  JackServer& operator=(const JackServer&) = delete;

  /// Returns once clients can connect. It waits for any other test on JACK to end.
  void start();
  void kill();

 private:
  std::string name_;
  bool realtime_;
  Descriptor turn_;
  std::optional<Process> process_;
};

/// Two clients, since one that both fed and heard the rig would hear it a period late.
class JackBand {
 public:
  struct Heard {
    Signal input;
    Signal left;
    Signal right;
  };

  /// Plays `guitar` round and round into the rig, once the rig is there.
  explicit JackBand(Signal guitar);
  ~JackBand();
  JackBand(const JackBand&) = delete;
  JackBand& operator=(const JackBand&) = delete;

  /// Waits for the ports, and throws if they never come.
  void connect(const std::string& from, const std::string& to);
  void plugIntoRig();
  void plugInMidi();

  /// The next stretch of audio.
  Heard listen(double seconds);

  void sendMidi(std::vector<uint8_t> message);
  std::vector<midi::Message> midiHeard();

  /// Is given every period's input and left output, on JACK's thread. Set it before plugging in.
  std::function<void(std::span<const float>, std::span<const float>)> on_period;

 private:
  static int play(jack_nframes_t frames, void* context);
  static int hear(jack_nframes_t frames, void* context);

  Signal guitar_;
  size_t played_ = 0;
  jack_client_t* player_;
  jack_client_t* listener_;
  jack_port_t* out_;
  jack_port_t* midi_out_;
  std::array<jack_port_t*, 3> ins_{};
  jack_port_t* midi_in_;

  std::mutex mutex_;
  size_t wanted_ = 0;
  Heard heard_;
  std::vector<std::vector<uint8_t>> midi_to_send_;
  std::vector<midi::Message> midi_heard_;
};

}  // namespace backline::test
