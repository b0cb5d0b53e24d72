// The notes that have been played lately, put together from the server's events.
#pragma once

#include <deque>
#include <vector>

#include "base/midi_file.hpp"
#include "proto/schema/state.pb.h"

namespace backline::controller {

struct PlayedNote : midi::TimedNote {
  std::vector<midi::TimedBend> bends;
};

class NoteLog {
 public:
  static constexpr double kKeptSeconds = 590;  ///< A little under the longest replay.
  static constexpr size_t kMaxNotes = 5000;

  void take(const pb::Notes& news);

  /// Ends the note that is sounding, whose own end may never come.
  void interrupt() { sounding_ = false; }
  void clear();

  /// In order. One that is still sounding ends now.
  [[nodiscard]] const std::deque<PlayedNote>& notes() const { return notes_; }

  /// It never runs backwards, not even when the server restarts.
  [[nodiscard]] double now() const { return now_s_; }

  /// When the last run of notes without a long rest began.
  [[nodiscard]] double lastPhrase() const;

  /// The notes from then on, as many as the server replays at once.
  [[nodiscard]] pb::Notes eventsFrom(double time_s) const;

  /// A Standard MIDI File that starts with the first note.
  [[nodiscard]] std::string midiFile() const;

 private:
  std::deque<PlayedNote> notes_;
  double now_s_ = 0;
  double epoch_s_ = 0;  // of the server's clock, on ours
  bool sounding_ = false;
};

}  // namespace backline::controller
