#include "controller-app/rig/note_log.hpp"

namespace backline::controller {
namespace {

constexpr double kPhraseRestSeconds = 2;
constexpr size_t kMostBendsInNote = 1000;
constexpr size_t kMostReplayEvents = 4096;

}  // namespace

void NoteLog::take(const pb::Notes& news) {
  if (epoch_s_ + news.now_s() < now_s_) {
    epoch_s_ = now_s_ - news.now_s();
  }
  now_s_ = epoch_s_ + news.now_s();
  for (const pb::NoteEvent& event : news.events()) {
    const double time_s = std::max(epoch_s_ + event.time_s(), notes_.empty() ? 0 : notes_.back().onset_s);
    if (!notes_.empty()) {  // the tracker dates a start or an end back to where it was
      notes_.back().offset_s = sounding_ ? time_s : std::min(notes_.back().offset_s, time_s);
    }
    if (event.kind() == pb::NoteEvent::ON) {
      notes_.push_back({{time_s, time_s, static_cast<int>(event.midi()), static_cast<int>(event.velocity())}});
      sounding_ = true;
    } else if (event.kind() == pb::NoteEvent::OFF) {
      sounding_ = false;
    } else if (sounding_ && notes_.back().bends.size() < kMostBendsInNote) {
      notes_.back().bends.push_back({time_s, event.semitones()});
    }
  }
  if (sounding_) {
    notes_.back().offset_s = std::max(now_s_, notes_.back().onset_s);
  }
  while (!notes_.empty() && (notes_.size() > kMaxNotes || notes_.front().onset_s < now_s_ - kKeptSeconds)) {
    notes_.pop_front();
    sounding_ = sounding_ && !notes_.empty();
  }
}

void NoteLog::clear() {
  notes_.clear();
  sounding_ = false;
}

double NoteLog::lastPhrase() const {
  const auto first = std::adjacent_find(notes_.rbegin(), notes_.rend(), [](const auto& note, const auto& before) {
    return note.onset_s - before.offset_s > kPhraseRestSeconds;
  });
  if (first != notes_.rend()) {
    return first->onset_s;
  }
  return notes_.empty() ? now_s_ : notes_.front().onset_s;
}

pb::Notes NoteLog::eventsFrom(double time_s) const {
  pb::Notes replay;
  const auto add = [&](pb::NoteEvent::Kind kind, double when_s, const PlayedNote& note) {
    const double last_s = replay.events().empty() ? when_s : replay.events().rbegin()->time_s();
    pb::NoteEvent* event = replay.add_events();
    event->set_kind(kind);
    event->set_time_s(std::max(when_s, last_s));
    event->set_midi(static_cast<uint32_t>(note.midi));
    event->set_velocity(static_cast<uint32_t>(note.velocity));
    return event;
  };
  for (const PlayedNote& note : notes_) {
    if (note.onset_s < time_s) {
      continue;
    }
    if (static_cast<size_t>(replay.events_size()) + note.bends.size() + 2 > kMostReplayEvents) {
      break;
    }
    add(pb::NoteEvent::ON, note.onset_s, note);
    for (const midi::TimedBend& bend : note.bends) {
      add(pb::NoteEvent::BEND, bend.time_s, note)->set_semitones(static_cast<float>(bend.semitones));
    }
    add(pb::NoteEvent::OFF, note.offset_s, note);
  }
  return replay;
}

std::string NoteLog::midiFile() const {
  const double start_s = notes_.empty() ? 0 : notes_.front().onset_s;
  std::vector<midi::TimedNote> notes;
  std::vector<midi::TimedBend> bends;
  for (const PlayedNote& note : notes_) {
    notes.push_back({note.onset_s - start_s, note.offset_s - start_s, note.midi, note.velocity});
    if (!bends.empty() && bends.back().semitones != 0) {  // in a file, a bend outlasts its note
      bends.push_back({note.onset_s - start_s, 0});
    }
    for (const midi::TimedBend& bend : note.bends) {
      bends.push_back({bend.time_s - start_s, bend.semitones});
    }
  }
  return midi::standardFile(notes, bends);
}

}  // namespace backline::controller
