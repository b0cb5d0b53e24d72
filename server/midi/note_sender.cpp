#include "server/midi/note_sender.hpp"

namespace backline {

void NoteSender::play(const pb::NoteEvent& event) {
  const auto note = static_cast<int>(event.midi());
  if (event.kind() == pb::NoteEvent::ON) {
    silence();
    send_(midi::noteOn(channel_, note, static_cast<int>(event.velocity())));
    sounding_ = note;
  } else if (sounding_ == note && event.kind() == pb::NoteEvent::OFF) {
    send_(midi::noteOff(channel_, note));  // the bend stays, for the release
    sounding_.reset();
  } else if (sounding_ == note) {
    send_(midi::pitchBend(channel_, event.semitones()));
    bent_ = event.semitones() != 0;
  }
}

void NoteSender::silence() {
  if (const std::optional<int> note = std::exchange(sounding_, std::nullopt)) {
    send_(midi::noteOff(channel_, *note));
  }
  if (std::exchange(bent_, false)) {
    send_(midi::pitchBend(channel_, 0));
  }
}

void NoteSender::greet(int channel, bool bends) {
  silence();
  channel_ = channel;
  send_(midi::allNotesOff(channel_));
  if (bends) {
    for (const midi::Message& message : midi::bendRange(channel_, midi::kUsualBendRange)) {
      send_(message);
    }
  }
}

}  // namespace backline
