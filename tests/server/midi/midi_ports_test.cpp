// Devices that come and go, on a real JACK server.
#include "server/midi/midi_ports.hpp"

#include <gtest/gtest.h>
#include <jack/midiport.h>

#include <atomic>

#include "tests/stage/jack.hpp"

namespace backline::test {
namespace {

/// Sends a program change every period. JACK's bridge to MIDI hardware has this name.
class FootController {
 public:
  FootController()
      : client_(jack_client_open("a2j", JackNoStartServer, nullptr)),
        out_(jack_port_register(client_, "foot", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0)),
        in_(jack_port_register(client_, "synth", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0)) {
    jack_set_process_callback(client_, process, this);
  }
  ~FootController() { jack_client_close(client_); }
  FootController(const FootController&) = delete;
  FootController& operator=(const FootController&) = delete;

  /// Until then its ports are listed, but JACK refuses to connect them.
  void start(uint8_t program) {
    program_ = program;
    jack_activate(client_);
  }

  [[nodiscard]] bool hasHeard() const { return heard_; }

 private:
  static int process(jack_nframes_t frames, void* context) {
    auto& self = *static_cast<FootController*>(context);
    const std::array<uint8_t, 2> change{0xC0, self.program_};
    void* buffer = jack_port_get_buffer(self.out_, frames);
    jack_midi_clear_buffer(buffer);
    jack_midi_event_write(buffer, 0, change.data(), change.size());
    self.heard_ = self.heard_ || jack_midi_get_event_count(jack_port_get_buffer(self.in_, frames)) > 0;
    return 0;
  }

  jack_client_t* client_;
  jack_port_t* out_;
  jack_port_t* in_;
  std::atomic<uint8_t> program_ = 0;
  std::atomic<bool> heard_ = false;
};

/// A rig's ports, and the sum of what their scans have told.
struct ScannedPorts {
  void scan() {
    const MidiPorts::Listing listing = ports.scan("synth");
    losses += listing.input_lost ? 1 : 0;
    openings += listing.output_opened ? 1 : 0;
  }

  bool reaches(const FootController& device, int wanted_program) {
    const bool reached = eventually([&] {
      scan();
      ports.send(midi::allNotesOff(0));
      return program == wanted_program && device.hasHeard();
    });
    scan();
    return reached;
  }

  int losses = 0;
  int openings = 0;
  std::atomic<int> program = -1;
  MidiPorts ports{{.alsa = false}, [this](const midi::Message& message) { program = message[1]; }};
};

class MidiDevice : public testing::Test {
 protected:
  MidiDevice() { jack.start(); }

  JackServer jack;
  std::optional<FootController> device;
  ScannedPorts rig;
};

TEST_F(MidiDevice, ThatIsPluggedInAgainBetweenTwoScansIsOpenedAgain) {
  device.emplace().start(1);
  ASSERT_TRUE(rig.reaches(*device, 1));
  rig.openings = 0;

  device.emplace().start(2);
  ASSERT_TRUE(rig.reaches(*device, 2));
  EXPECT_EQ(rig.losses, 1);    // so that its holds end
  EXPECT_EQ(rig.openings, 1);  // so that it is greeted
}

TEST_F(MidiDevice, IsOpenedAgainThoughAnotherRigHasItAlready) {
  ScannedPorts other;
  device.emplace().start(1);
  ASSERT_TRUE(rig.reaches(*device, 1) && other.reaches(*device, 1));

  device.emplace().start(2);
  ASSERT_TRUE(other.reaches(*device, 2) && rig.reaches(*device, 2));
}

TEST_F(MidiDevice, ThatIsNotReadyIsTriedAgainWithoutEndingHoldsOrNotes) {
  rig.scan();
  rig.openings = 0;
  device.emplace();
  for (int count = 0; count < 3; ++count) {
    rig.scan();
  }
  EXPECT_EQ(rig.openings, 0);

  device->start(1);
  ASSERT_TRUE(rig.reaches(*device, 1));
  EXPECT_EQ(rig.losses, 0);
  EXPECT_EQ(rig.openings, 1);
}

}  // namespace
}  // namespace backline::test
