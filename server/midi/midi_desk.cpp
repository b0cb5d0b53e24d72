#include "server/midi/midi_desk.hpp"

#include <spdlog/spdlog.h>

#include <future>

#include "proto/state/changes.hpp"
#include "server/midi/midi_setup.hpp"
#include "server/patch/bindings.hpp"
#include "server/rig/levels.hpp"

namespace backline {
namespace {

constexpr Clock::duration kNotePoll = std::chrono::milliseconds(2);  // the audio thread may not wake anybody
constexpr Clock::duration kScanInterval = std::chrono::milliseconds(500);
constexpr Clock::duration kLongestFlush = std::chrono::milliseconds(50);
constexpr int kMostUnheard = 1024;
constexpr size_t kMostUnsent = 4096;
constexpr uint8_t kClockTick = 0xF8;

static_assert(static_cast<int>(dsp::NoteEvent::Kind::kBend) == pb::NoteEvent::BEND);

Clock::duration asDuration(double seconds) {
  return std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
}

double secondsSince(Clock::time_point start) { return std::chrono::duration<double>(Clock::now() - start).count(); }

}  // namespace

MidiDesk::MidiDesk(boost::asio::io_context& io, Rig& rig, Librarian& librarian, AudioHost& audio, Dispatch dispatch,
                   MidiSystems systems)
    : io_(io),
      rig_(rig),
      librarian_(librarian),
      audio_(audio),
      dispatch_(std::move(dispatch)),
      sender_(std::bind_front(&MidiDesk::send, this)),
      poll_timer_(io),
      replay_timer_(io),
      scan_timer_(io),
      background_(io) {
  *midi_.mutable_setup() = updated(rig.library().setting<pb::MidiSetup>(setting::kMidi), {});
  report();
  if (systems.alsa || systems.jack) {
    ports_ = std::make_unique<MidiPorts>(systems, std::bind_front(&MidiDesk::receive, this));
    scan();
  }
}

MidiDesk::~MidiDesk() {
  sender_.silence();
  background_.run([this] { ports_.reset(); });
}

void MidiDesk::configure(const pb::MidiSetup& update, const Respond& respond) {
  updated(midi_.setup(), update);  // refuses at once what it would refuse in its turn
  const auto plan = [this, update] {
    return Plan{{storage::PutSetting{setting::kMidi, updated(midi_.setup(), update).SerializeAsString()}}};
  };
  librarian_.store(plan, [this, respond](const pb::Reply& reply) {
    *midi_.mutable_setup() = updated(rig_.library().setting<pb::MidiSetup>(setting::kMidi), {});
    greet();
    report();
    respond(reply);
  });
}

void MidiDesk::learn(const pb::Configure::Learn& request) {
  pb::Configure::Learn checked = request;
  checked.mutable_binding()->set_control(midiControl(1));
  const dsp::ChainSpec chain = toSpec(currentPatch(rig_.state()));
  *checked.mutable_binding() = checkedBinding(checked.binding(), request.in_preset() ? &chain : nullptr);
  if (midi_.systems().empty() && request.binding().job_case() != pb::Binding::JOB_NOT_SET) {
    throw Error(Fault::kConflict, "the rig has no MIDI system to learn from; load ALSA's sequencer or run JACK");
  }
  controls_.learn(checked, Clock::now(), rig_.state());
  report();
}

void MidiDesk::replay(const pb::Notes& notes) {
  checkReplay(notes);
  if (midi_.systems().empty() && !notes.events().empty()) {
    throw Error(Fault::kConflict, "the rig has no MIDI output to replay to; load ALSA's sequencer or run JACK");
  }
  sender_.silence();
  replay_.assign(notes.events().begin(), notes.events().end());
  for (pb::NoteEvent& event : replay_) {
    event.set_time_s(event.time_s() - notes.events(0).time_s());
  }
  replay_zero_ = Clock::now();
  playReplay();
  report();
}

void MidiDesk::playReplay() {
  for (; !replay_.empty() && replay_.front().time_s() <= secondsSince(replay_zero_); replay_.pop_front()) {
    sender_.play(replay_.front());
  }
  if (replay_.empty()) {
    sender_.silence();
    replay_timer_.cancel();
  } else {
    replay_timer_.after(replay_zero_ + asDuration(replay_.front().time_s()) - Clock::now(), [this] { playReplay(); });
  }
}

void MidiDesk::flush() {
  const auto sent = std::make_shared<std::promise<void>>();
  background_.run([sent] { sent->set_value(); });
  sent->get_future().wait_for(kLongestFlush);
}

void MidiDesk::tap() { setTempo(taps_.tap(Clock::now())); }

void MidiDesk::setTempo(std::optional<double> bpm) {
  if (bpm) {
    pb::Perform perform;
    perform.set_tempo_bpm(*bpm);
    rig_.perform(perform);
  }
}

bool MidiDesk::audible() const {
  const pb::State& state = rig_.state();
  return !isSilenced(state) && state.audio().condition() == pb::Audio::RUNNING && midi_.setup().send_notes();
}

void MidiDesk::follow() {
  const bool changed = std::exchange(preset_, rig_.state().current().preset()) != rig_.state().current().preset();
  if (isSilenced(rig_.state())) {
    replay_.clear();
  }
  if (replay_.empty() && (changed || !audible())) {
    sender_.silence();
  }
}

pb::Notes MidiDesk::tick(bool notes_wanted) {
  const bool sending = !midi_.systems().empty() && midi_.setup().send_notes();
  if (NoteTap* notes = audio_.notes()) {
    notes->set(tapSetupOf(rig_.state(), sending || notes_wanted));
  } else if (replay_.empty()) {
    sender_.silence();
  }
  if (std::exchange(polling_, sending) != sending) {
    sending ? poll_timer_.every(kNotePoll, [this] { pollNotes(); }) : poll_timer_.cancel();
  }
  pollNotes();
  report();
  played_.set_now_s(secondsSince(start_));
  return std::exchange(played_, {});
}

void MidiDesk::pollNotes() {
  NoteTap* notes = audio_.notes();
  for (dsp::NoteEvent heard; notes && notes->take(heard);) {
    pb::NoteEvent& event = *played_.add_events();
    last_note_s_ = std::max(
        last_note_s_, secondsSince(start_) - static_cast<double>(heard.decided - heard.frame) / notes->rate().hz());
    event.set_kind(static_cast<pb::NoteEvent::Kind>(heard.kind));
    event.set_time_s(last_note_s_);
    event.set_midi(heard.midi);
    event.set_velocity(heard.velocity);
    event.set_semitones(heard.bend);
    if (replay_.empty() && audible()) {
      sender_.play(event);
    }
  }
}

/// On RtMidi's threads.
void MidiDesk::receive(const midi::Message& message) {
  if (*unheard_ < kMostUnheard) {
    ++*unheard_;
    post(io_, [this, weak = std::weak_ptr(unheard_), message, now = Clock::now()] {
      if (const auto unheard = weak.lock()) {
        --*unheard;
        hear(message, now);
      }
    });
  }
}

void MidiDesk::hear(const midi::Message& message, Clock::time_point now) {
  if (message[0] == kClockTick) {
    setTempo(clock_.tick(now, rig_.state().tempo().bpm()));
  } else {
    request(controls_.hear(message, now, rig_.state()));
  }
}

void MidiDesk::request(const Requests& requests) const {
  for (const pb::Request& one : requests) {
    dispatch_(one, ignoreReply);
  }
}

void MidiDesk::send(const midi::Message& message) {
  if (!midi_.systems().empty() && background_.waiting() < kMostUnsent) {
    background_.run([this, message] { ports_->send(message); });
  }
}

void MidiDesk::greet() { sender_.greet(static_cast<int>(midi_.setup().output_channel()) - 1, midi_.setup().bends()); }

void MidiDesk::scan() {
  if (midi_.setup().output_port() != scanned_output_) {
    sender_.silence();  // the old port is about to close
  }
  scanned_output_ = midi_.setup().output_port();
  const auto listing = std::make_shared<MidiPorts::Listing>();
  background_.run([this, listing, output = scanned_output_] { *listing = ports_->scan(output); },
                  [this, listing](const std::optional<Error>& /*tried_again_next_time*/) { takeListing(*listing); });
}

void MidiDesk::takeListing(const MidiPorts::Listing& listing) {
  if (!std::exchange(scanned_, true) && listing.systems.empty()) {
    spdlog::info("this machine has no MIDI system, so the rig runs without MIDI");
  }
  midi_.mutable_systems()->Assign(listing.systems.begin(), listing.systems.end());
  midi_.mutable_inputs()->Assign(listing.inputs.begin(), listing.inputs.end());
  midi_.mutable_outputs()->Assign(listing.outputs.begin(), listing.outputs.end());
  if (listing.output_opened) {
    greet();
  }
  if (listing.input_lost) {
    request(controls_.releaseAll());
  }
  report();
  scan_timer_.after(kScanInterval, [this] { scan(); });
}

void MidiDesk::report() {
  midi_.set_learning(controls_.learning(Clock::now()));
  midi_.set_replaying(!replay_.empty());
  midi_.set_clocked(clock_.running(Clock::now()));
  if (!sameMessage(midi_, rig_.state().midi())) {
    pb::State sections;
    *sections.mutable_midi() = midi_;
    rig_.report(sections);
  }
}

}  // namespace backline
