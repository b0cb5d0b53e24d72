// Joins MIDI to the rig: foot controllers and clock come in, and the notes that are played go out.
#pragma once

#include <atomic>

#include "proto/link/background.hpp"
#include "server/audio/audio_host.hpp"
#include "server/midi/beat_timer.hpp"
#include "server/midi/midi_controls.hpp"
#include "server/midi/midi_ports.hpp"
#include "server/midi/note_sender.hpp"
#include "server/sessions/session.hpp"

namespace backline {

class MidiDesk {
 public:
  MidiDesk(boost::asio::io_context& io, Rig& rig, Librarian& librarian, AudioHost& audio, Dispatch dispatch,
           MidiSystems systems);

  /// Ends the note that is sounding. May block for as long as a MIDI system likes.
  ~MidiDesk();
  MidiDesk(const MidiDesk&) = delete;
  MidiDesk& operator=(const MidiDesk&) = delete;

  void configure(const pb::MidiSetup& update, const Respond& respond);
  void learn(const pb::Configure::Learn& request);
  void replay(const pb::Notes& notes);
  void tap();

  /// Gives the messages that are on their way out a moment to leave.
  void flush();

  /// Call after every change to the rig. It does not change the rig.
  void follow();

  /// Call every kTick. Returns the notes since the last call, if they are wanted.
  pb::Notes tick(bool notes_wanted);

 private:
  void receive(const midi::Message& message);
  void hear(const midi::Message& message, Clock::time_point now);
  void setTempo(std::optional<double> bpm);
  void send(const midi::Message& message);
  void greet();
  void scan();
  void takeListing(const MidiPorts::Listing& listing);
  void pollNotes();
  void playReplay();
  void report();
  void request(const Requests& requests) const;
  [[nodiscard]] bool audible() const;

  boost::asio::io_context& io_;
  Rig& rig_;
  Librarian& librarian_;
  AudioHost& audio_;
  Dispatch dispatch_;

  pb::Midi midi_;
  MidiControls controls_;
  TapTimer taps_;
  ClockTimer clock_;
  NoteSender sender_;
  uint32_t preset_ = 0;
  Clock::time_point start_ = Clock::now();
  pb::Notes played_;
  double last_note_s_ = 0;
  std::string scanned_output_;
  std::deque<pb::NoteEvent> replay_;
  Clock::time_point replay_zero_;
  bool scanned_ = false;
  bool polling_ = false;

  Timer poll_timer_;
  Timer replay_timer_;
  Timer scan_timer_;
  std::shared_ptr<std::atomic<int>> unheard_ = std::make_shared<std::atomic<int>>(0);  // messages on their way here
  std::unique_ptr<MidiPorts> ports_;                                                   // the background's
  Background background_;
};

}  // namespace backline
